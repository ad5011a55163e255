// A picture with a depth for each pixel, so that ribbons that cross or coincide hide each other
// rightly. It needs no WebGL, which remote desktops and headless browsers often lack.

/** @typedef {number[]} Vector On the screen: x and y, and z towards the viewer, all in pixels. */

class Raster {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.depth = new Float32Array(width * height).fill(-Infinity);
    /** As 0xrrggbb. */
    this.colour = new Int32Array(width * height);
    /** How squarely the surface faces the viewer, from 0 to 1. */
    this.facing = new Float32Array(width * height);
  }

  /**
   * The pixels that cover some points and a margin round them: left, top, right and bottom.
   * @param {Vector[]} points
   * @param {number} margin
   */
  bounds(points, margin) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const [x, y] of points) {
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    }
    return [
      Math.max(0, Math.ceil(left - margin)),
      Math.max(0, Math.ceil(top - margin)),
      Math.min(this.width - 1, Math.floor(right + margin)),
      Math.min(this.height - 1, Math.floor(bottom + margin)),
    ];
  }

  /**
   * A cylinder with round ends.
   * @param {Vector} from
   * @param {Vector} to
   * @param {number} radius
   * @param {number} colour
   */
  rod(from, to, radius, colour) {
    const [left, top, right, bottom] = this.bounds([from, to], radius);
    const [x0, y0, z0] = from;
    const [dx, dy, dz] = [to[0] - x0, to[1] - y0, to[2] - z0];
    const [seen, length] = [Math.hypot(dx, dy), Math.hypot(dx, dy, dz)];
    const [ux, uy] = seen ? [dx / seen, dy / seen] : [1, 0];
    // Of the axis's tilt towards the viewer.
    const [cos, sin] = length ? [Math.max(1e-6, seen / length), dz / length] : [1, 0];
    for (let y = top; y <= bottom; y++) {
      for (let x = left, at = y * this.width + left; x <= right; x++, at++) {
        const along = (x - x0) * ux + (y - y0) * uy;
        const aside = (x - x0) * uy - (y - y0) * ux;
        const room = radius * radius - aside * aside;
        if (room < 0) continue;
        // The rod is a ball swept along the axis, and this is where the ball comes nearest.
        const swept = Math.max(0, Math.min(length, (along + Math.sqrt(room) * sin) / cos));
        const squared = room - (along - swept * cos) ** 2;
        if (squared < 0) continue;
        const rise = Math.sqrt(squared);
        const z = z0 + swept * sin + rise;
        if (z <= this.depth[at]) continue;
        this.depth[at] = z;
        this.colour[at] = colour;
        this.facing[at] = rise / radius;
      }
    }
  }

  /**
   * @param {Vector[]} corners Three, each with its facing as a fourth number.
   * @param {number} colour
   */
  triangle(corners, colour) {
    const [left, top, right, bottom] = this.bounds(corners, 0);
    const [[ax, ay, az, af], [bx, by, bz, bf], [cx, cy, cz, cf]] = corners;
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    if (!area) return;
    for (let y = top; y <= bottom; y++) {
      for (let x = left, at = y * this.width + left; x <= right; x++, at++) {
        const u = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area;
        const v = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area;
        if (u < 0 || v < 0 || u + v > 1) continue;
        const z = az + u * (bz - az) + v * (cz - az);
        if (z <= this.depth[at]) continue;
        this.depth[at] = z;
        this.colour[at] = colour;
        this.facing[at] = af + u * (bf - af) + v * (cf - af);
      }
    }
  }

  /**
   * Lights the surfaces, fades the far ones into the background, and darkens the edges.
   * @param {number} background As 0xrrggbb.
   * @param {number} edge The least step in depth that gets an outline.
   * @param {boolean} outlined
   */
  image(background, edge, outlined) {
    const { width, height, depth, colour, facing } = this;
    let [far, near] = [Infinity, -Infinity];
    for (let at = 0; at < depth.length; at++) {
      if (depth[at] === -Infinity) continue;
      far = Math.min(far, depth[at]);
      near = Math.max(near, depth[at]);
    }
    // A flat model is all near.
    const range = Math.max(near - far, 10 * edge);
    const image = new ImageData(width, height);
    const pixels = image.data.fill(255);
    for (let at = 0; at < depth.length; at++) {
      const z = depth[at];
      let [light, fog] = [0, 1];
      if (z > -Infinity) {
        const beside = Math.min(depth[at - 1], depth[at + 1], depth[at - width], depth[at + width]);
        light = outlined && z - beside > edge ? 0.5 : 0.62 + 0.42 * facing[at];
        fog = Math.max(0, Math.min(0.55, 0.85 * ((near - z) / range - 0.35)));
      }
      for (let channel = 0, shift = 16; channel < 3; channel++, shift -= 8) {
        const lit = ((colour[at] >> shift) & 255) * light;
        pixels[4 * at + channel] = lit + (((background >> shift) & 255) - lit) * fog;
      }
    }
    return image;
  }
}
