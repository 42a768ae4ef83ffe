Draws a Sierpinski triangle: the odd numbers in 32 rows of Pascal's triangle

Each entry of the row has a column of four cells

  offset  0       1    2        3
  holds   in use  odd  scratch  scratch

Before them come the rows left in cell 0 and a space in cell 2 and a newline
in cell 3 and then an empty column that stops every walk to the left

> ++++ [- < ++++ ++++ >> ++++ ++++ <]   32 rows and a space
>> +++++ +++++                          newline
>>>>> + > + <<<<< <<<<                  the first row is a single 1

[ -
  [- > + > . <<] > [- < + >]            indent by the rows that are left

  >>>>>>>                               print the row
  [
    >>> ++++ [- < ++++ ++++ >] < .      a space
    < [- > +++++ +++++ > + <<]          then a star if odd or else a space
    > . [-]
    > [- << + >>] >
  ]

  + <<<<                                the next row has one more entry
  [                                     from right to left
    > [- > + <] >                       if this entry is odd
    [ - < + >>>>> +                       flip the one to its right
      < [- > - <] > [- < + >] <<<<
    ]
    << <<<<
  ]
  < . <<<
]
