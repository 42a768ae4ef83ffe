Prints the first hundred Fibonacci numbers in decimal

The last two numbers a and b lie along the tape with the lowest digit first
Each digit has a column of seven cells

  offset  0       1  2  3    4     5     6
  holds   in use  a  b  sum  room  flag  always zero

Column 0 is never in use so it stops every walk to the left
It keeps the count at offset 1 and a newline at offset 2

>> +++++ +++++ [- < +++++ +++++ >]     count is 100
+++++ +++++                            newline
>>>>> + >> +                           one digit with a = 0 and b = 1
<< <<<<<<< >                           back to the count

[ -
  >>>>>> [>>>>>>>] <<<<<<<             print b from its highest digit down
  [
    >>> +++++ + [- < ++++ ++++ >] < .
    > +++++ + [- < ---- ---- >]
    <<< <<<<<<<
  ]
  >> . >>>>>

  [                                    add from the lowest digit up
    > [- >> + <<]                      a joins the carry that is in sum
    > [- < + >> + <]                   so does b and it becomes the new a
    >> +++++ +++++ <                   b has room for ten
    [ - < + >> -                       pour sum into b
      > + < [> -] >                    if no room is left
      [ -
        <<< [-] >> +++++ +++++           empty b
        >>> [-] + >>> + <<<<             and carry into the next column
      ]
      <<<
    ]
    > [-] >>>
  ]
  <<<<<<< [<<<<<<<] >
]
