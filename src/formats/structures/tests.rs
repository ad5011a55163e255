use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::numbers::{decimal, from_hybrid36, push_fixed, push_hybrid36, usual_column};

#[test]
fn quick_numbers_equal_the_standard_librarys() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..20_000 {
        let value = f64::from(
            random.random_range(-999_999..=9_999_999) / 10_i32.pow(random.random_range(0..7)),
        ) / 1e3;
        let mut text = String::new();
        assert!(push_fixed(&mut text, value, 3, 8));
        assert_eq!(text, format!("{value:8.3}"));
        assert_eq!(usual_column::<8, 3>(&text, 0), Some(value));

        let place = random.random_range(0..8);
        let slip =
            ["0", "9", " ", "-", ".", ":", "e", "+", "=", "/", "\r"].choose(&mut random).unwrap();
        text.replace_range(place..=place, slip);
        let plain = |text: &str| {
            text.trim_matches(' ').parse().ok().filter(|value: &f64| value.is_finite())
        };
        assert_eq!(decimal(text.trim_matches(' ')), plain(&text), "{text:?}");
        assert!(
            usual_column::<8, 3>(&text, 0).is_none_or(|value| plain(&text) == Some(value)),
            "{text:?}"
        );
        assert!(
            usual_column::<4, 0>(&text, 0).is_none_or(|value| plain(&text[..4]) == Some(value)),
            "{text:?}"
        );
    }
}

#[test]
fn hybrid_36_reads_back_to_its_last_number() {
    for (width, last) in [(4, 2_436_111), (5, 87_440_031)] {
        for number in (-999..last).step_by(last as usize / 5000).chain([last]) {
            let mut text = String::new();
            assert!(push_hybrid36(&mut text, number, width));
            assert_eq!(from_hybrid36(text.trim(), width), Some(number));
        }
        assert!(!push_hybrid36(&mut String::new(), last + 1, width));
    }
}
