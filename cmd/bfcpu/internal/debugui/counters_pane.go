package debugui

import "bfcpu/internal/view/advice"

// counterRows is the least height of the counters pane.
const counterRows = 5

// countersPane has the columns of a profile so far, its CPI, and as many of its other measures as fit.
func (m *model) countersPane(height int) []line {
	var rows []line
	for _, c := range m.inspector.Uses() {
		rows = append(rows, line{
			{" " + padRight(c.Name, 5), faint}, {padLeft(advice.Grouped(c.Cycles), countersWidth-13), plain}, {padLeft(c.Share, 7), faint},
		})
	}
	figures := m.inspector.Figures()
	for _, f := range figures[1:] {
		rows = append(rows, line{{" " + f.Name, faint}, {padLeft(f.Value, countersWidth-1-len(f.Name)), plain}})
	}
	return titled(line{{"Cycles", heading}, {"  " + figures[0].Name + " ", faint}, {figures[0].Value, plain}}, countersWidth, height, rows)
}
