>P1;one
the first row
MKT-SIRYallAAALUOBZJX*
>P1;two
50% "odd" row
MKTASI--allAAGLTAATPA*
>P1;three

M-TASIRYallAA-LTAATP-*
