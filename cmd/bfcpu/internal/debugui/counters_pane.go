package debugui

import (
	"fmt"

	"bfcpu/internal/view/advice"
)

// counterRows is the height of the counters pane.
const counterRows = 5

// countersPane has the columns of a profile, so far.
func (m *model) countersPane(height int) []line {
	s := &m.state
	var rows []line
	for _, c := range m.inspector.Uses() {
		share := 100 * float64(c.Cycles) / float64(max(s.RunCycles()+s.UART, 1))
		rows = append(rows, line{
			{" " + padRight(c.Name, 5), faint}, {padLeft(advice.Grouped(c.Cycles), countersWidth-11), plain}, {fmt.Sprintf(" %3.0f%%", share), faint},
		})
	}
	return titled(line{{"Cycles", heading}}, countersWidth, height, rows)
}
