package source

// Parse reads a program.
func Parse(name string, data []byte, _ Options) (*Program, error) {
	p := &Program{Name: name, text: data}
	var open []int
	for at, c := range data {
		switch c {
		case '[':
			open = append(open, at)
		case ']':
			if len(open) == 0 {
				return nil, p.errorAt(at, "unmatched ]")
			}
			open = open[:len(open)-1]
		case '+', '-', '<', '>', '.', ',':
		default:
			continue
		}
		p.Code = append(p.Code, c)
		p.offsets = append(p.offsets, uint32(at))
	}
	if len(open) > 0 {
		return nil, p.errorAt(open[len(open)-1], "unmatched [")
	}
	return p, nil
}
