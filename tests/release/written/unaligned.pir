>P1;short

MKTSI*
>P1;long

MQFKHFKL*
