package ref

import (
	"context"
	"errors"
	"io"
	"math"

	"bfcpu/asm/source"
	"bfcpu/machine"
)

// step runs one command.
func (m *Machine) step(ctx context.Context) error {
	s := &m.state
	switch command := m.code[s.Next]; command {
	case '>':
		m.move(+1)
	case '<':
		m.move(-1)
	case source.Wipe:
		m.tape.wipe()
		s.Head = m.cfg.StartCell
	default:
		if !m.tape.holds(s.Head) {
			m.leaveTape()
			return nil
		}
		cell, err := m.apply(ctx, command, m.tape.get(s.Head))
		if err != nil {
			return err
		}
		m.tape.set(s.Head, cell)
	}
	s.Next++
	s.Commands++
	return nil
}

// apply runs a command that touches the cell, and returns the cell's new value
// for the tape to cut to size.
func (m *Machine) apply(ctx context.Context, command byte, cell uint64) (uint64, error) {
	s := &m.state
	switch command {
	case '+':
		return cell + 1, nil
	case '-':
		return cell - 1, nil
	case '[':
		if cell == 0 {
			s.Next = int(m.partner[s.Next])
		}
	case ']':
		if cell != 0 {
			s.Next = int(m.partner[s.Next])
		}
	case '.':
		s.LastOutput = s.Next
		return cell, m.port.write(byte(cell))
	case ',':
		b, err := m.port.read(ctx)
		if errors.Is(err, io.EOF) {
			m.readsPastEnd++
			return m.atEndOfInput(cell), nil
		}
		return uint64(b), err
	}
	return cell, nil
}

func (m *Machine) atEndOfInput(cell uint64) uint64 {
	switch m.cfg.EOF {
	case machine.EOFZero:
		return 0
	case machine.EOFMinusOne:
		return math.MaxUint64
	default:
		return cell
	}
}

func (m *Machine) move(by int) {
	m.state.Head += by
	if m.cfg.Bounds == machine.BoundsWrap {
		m.state.Head = (m.state.Head + m.cfg.TapeCells) % m.cfg.TapeCells
	}
}

// leaveTape ends the run at a touch outside the tape. At an end that grows, the
// program is right and we are out of room.
func (m *Machine) leaveTape() {
	s := &m.state
	s.Status = Fault
	if s.Head < 0 && m.cfg.GrowLeft || s.Head >= 0 && m.cfg.GrowRight {
		s.Status, s.TapeFull = Limit, true
	}
}
