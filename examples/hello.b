Prints "Hello World!" and a newline

Eleven passes of one loop bring five cells close to the characters we need
and small steps do the rest

  cell    0        1   2    3   4   5
  holds   counter  77  110  33  88  11

+++++ +++++ +
[
  > +++++ ++
  > +++++ +++++
  > +++
  > +++++ +++
  > +
  <<<<< -
]

> ----- .          H
> ----- ---- .     e
+++++ ++ . .       l l
+++ .              o
> - .              space
> - .              W
<< .               o
+++ .              r
----- - .          l
----- --- .        d
> + .              !
>> - .             newline
