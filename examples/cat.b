Copies its input to its output until the input ends or holds a zero byte

The end of input leaves the cell unchanged so we clear it before each read

,
[
  .        write the byte
  [-] ,    read the next
]
