package main

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
)

// dumpRowCells is ten so that a cell's index is the row's label plus a digit.
const dumpRowCells = 10

// dumpTape prints the head and each row of the tape that has something in it.
// cells yields index and value from left to right, and may leave out zeros. It is read twice.
func (j *job) dumpTape(w io.Writer, head int, cells iter.Seq2[int, uint64]) error {
	d := tapeDump{job: j, out: bufio.NewWriter(w), head: head, cellWidth: 1, labelWidth: len(strconv.Itoa(head))}
	for index, value := range cells {
		if value != 0 {
			d.cellWidth = max(d.cellWidth, len(d.format(value)))
			d.labelWidth = max(d.labelWidth, len(strconv.Itoa(rowOf(index))))
		}
	}
	if d.headPending = d.onTape(head); d.headPending {
		fmt.Fprintf(d.out, "head at cell %d; cells not shown are 0\n", head)
	} else {
		fmt.Fprintf(d.out, "head at cell %d, off the tape; cells not shown are 0\n", head)
	}

	var row dumpRow
	for index, value := range cells {
		if value == 0 {
			continue
		}
		if rowOf(index) != row.first {
			d.print(row)
			row = dumpRow{first: rowOf(index)}
		}
		row.values[index-row.first], row.used = value, true
	}
	d.print(row)
	if d.headPending {
		d.print(dumpRow{first: rowOf(head), used: true})
	}
	return d.out.Flush()
}

type tapeDump struct {
	*job
	out                   *bufio.Writer
	head                  int
	headPending           bool // The head's row is still to come.
	cellWidth, labelWidth int
}

type dumpRow struct {
	first  int
	values [dumpRowCells]uint64
	used   bool
}

func rowOf(index int) int { return index - (index%dumpRowCells+dumpRowCells)%dumpRowCells }

func (d *tapeDump) onTape(index int) bool {
	return (index >= 0 || d.rules.GrowLeft) && index < d.TapeCells
}

func (d *tapeDump) format(value uint64) string {
	if d.rules.Big {
		return strconv.FormatInt(int64(value), 10)
	}
	return strconv.FormatUint(value, 10)
}

func (d *tapeDump) print(row dumpRow) {
	if !row.used {
		return
	}
	if headRow := rowOf(d.head); d.headPending && headRow <= row.first {
		d.headPending = false
		d.print(dumpRow{first: headRow, used: headRow < row.first})
	}
	line := fmt.Appendf(nil, "%*d:", d.labelWidth, row.first)
	for i, value := range row.values {
		if index := row.first + i; index == d.head && d.onTape(index) {
			line = fmt.Appendf(line, " %*s", d.cellWidth+2, "["+d.format(value)+"]")
		} else if d.onTape(index) {
			line = fmt.Appendf(line, " %*s ", d.cellWidth+1, d.format(value))
		}
	}
	fmt.Fprintln(d.out, strings.TrimRight(string(line), " "))
}
