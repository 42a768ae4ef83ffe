Moves each letter of its input thirteen places along the alphabet

A probe counts down from the byte and so passes zero at most once
The stretch of the count in which it does tells us what kind of byte this is

  cell    0     1          2      3      4     5
  holds   byte  alphabets  steps  probe  flag  always zero

,
[
  [- >> + > + <<<] >> [- << + >>]        copy the byte to the probe
  +++++ [- > ----- ----- --- <]          take away 65 so that A is zero

  < ++                                   for capitals and then small letters
  [ -
    > +++++ +++++ +++                    A to M
    [ -
      >> + < [> -] >                     if the probe is zero
      [ - <<<< +++++ +++++ +++ >>>>> ]     go forward
      << - <
    ]
    +++++ +++++ +++                      N to Z
    [ -
      >> + < [> -] >                     if the probe is zero
      [ - <<<< ----- ----- --- >>>>> ]     go back
      << - <
    ]
    > ----- - <<                         six signs lie between the alphabets
  ]

  >> +++++ +++++ < +++++ +++++ ++        lift the probe above zero again
  [- > +++++ +++++ <] > [-]              so that wide cells clear quickly too
  <<< . [-] ,                            write the byte and read the next
]
