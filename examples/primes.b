Counts the primes below 30000 with a sieve of wheels and prints 3245

There is a wheel for each period from 2 to 174 and every number turns them all
by one notch; a number is prime if it completes no wheel that has gone round
before; this takes some hundreds of millions of commands that branch on data

The tape is in columns of six cells

  offset         0       1      2      3     4       5
  first column   zero    outer  inner
  173 wheels     period  notch  flag   zero  turned  hits
  gap            zero                        prime   hits
  4 digits       in use  carry  digit  room  flag    zero

MAKE THE WHEELS

>>>>>> ++                                     the first period
>>>> +++++ +++++ +++ [- > +++++ +++++ +++ <]
> ++++                                        173 wheels to make
[
  - [- >>>>>> + <<<<<<]                       pass the count on
  <<<<< [- > + > + >>>> + <<<<<<]             copy the period to the notch and
  >> [- << + >>]                                to the next wheel
  < - >>>>> + >>>>>                           we start from 2 and not from 1
]
<<<<< [-]                                     this column is the gap

MAKE THE DIGITS WITH THE LOWEST FIRST

>>>>>> + >>> +++++ +++++ >>> + >>> +++++ +++++
>>> + >>> +++++ +++++ >>> + >>> +++++ +++++
<<< [<<<<<<] <<<<<< [<<<<<<]

TRY 150 TIMES 200 NUMBERS

>> +++++ +++++ [- < +++++ +++++ +++++ >] <
[ -
  >> +++++ +++++ [- < +++++ +++++ +++++ +++++ >] <
  [ -
    >>>>
    [                                         for each wheel
      > - > + < [> -] >                       turn it and if that completes it
      [ -
        << [- > + > + <<] >> [- << + >>]        wind it up again
        >> [- > + <] + <                        a hit unless it is the first time
      ]
      >> [- >>>>>> + <<<<<<] >                pass the hits on
    ]

    >>>> + > [[-] < - >] <                    if there were no hits
    [ - >>> + <                                 add one to the digits
      [
        > [ - > + > -
          > + < [> -] >                         a digit with no room left carries
          [ - << [-] > +++++ +++++ >>>> + << ]
          <<<<
        ]
        >>>>>
      ]
      <<<<<< [<<<<<<] >>>>
    ]
    <<<< <<<<<< [<<<<<<] >>
  ]
  <
]

PRINT THE DIGITS FROM THE HIGHEST DOWN

>>>>> [>>>>>>] >>>>>> [>>>>>>] <<<<<<
[ > +++++ + [- > ++++ ++++ <] > . << <<<<<< ]
+++++ +++++ .
