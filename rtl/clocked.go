package rtl

// block is a list of statements that take effect at the clock's edge. As in
// Verilog, a later assignment overrides an earlier one.
type block struct {
	statements []any          // Each a next, a store or a *choice.
	assigned   map[*net]place // By this block or one inside it.
	outer      *block
}

type next struct {
	reg   *net
	value *expr
}

type store struct {
	memory     *Memory
	addr, data *expr
}

// choice runs the first of its arms whose condition holds.
type choice struct {
	subject *expr // Set if every condition compares this with constants.
	arms    []arm
}

type arm struct {
	condition *expr // Nil for the last resort.
	values    []*expr
	body      *block
}

// Next gives a register its value after the clock's edge. Inside When or
// Switch it applies only in that case, and overrides an earlier default. A
// register that is not assigned holds its value.
func (m *Module) Next(reg, value Signal) {
	n := reg.named("assign")
	switch {
	case n.module != m:
		fail("%v belongs to another module", reg)
	case !n.clocked:
		fail("%v is not a register; give it its value with Drive", reg)
	case n.readPort && n.driven(), n.clockedIn != nil && n.clockedIn != m.section():
		fail("%v is driven twice; the first is at %v", reg, n.drivenAt)
	}
	if first, assigned := m.block.assigned[n]; assigned {
		fail("%v is driven twice; this always overrides %v", reg, first)
	}
	sameWidth(reg, value)
	n.drivenAt, n.clockedIn = here(), m.section()
	for b := m.block; b != nil; b = b.outer {
		if b.assigned == nil {
			b.assigned = map[*net]place{}
		}
		b.assigned[n] = n.drivenAt
	}
	m.block.statements = append(m.block.statements, next{n, m.use(value)})
}

// Set is Next with a constant.
func (m *Module) Set(reg Signal, value uint64) { m.Next(reg, reg.Const(value)) }

// NextIf is Next, on the edges where enable is high.
func (m *Module) NextIf(enable, reg, value Signal) { m.When(enable, func() { m.Next(reg, value) }) }

// Choice is a chain of conditions, of which the first that holds takes effect.
type Choice struct {
	m *Module
	c *choice
}

func (m *Module) choose(subject *expr) Choice {
	c := &choice{subject: subject}
	m.block.statements = append(m.block.statements, c)
	return Choice{m, c}
}

func (c Choice) add(a arm, body func()) {
	if n := len(c.c.arms); n > 0 && c.c.arms[n-1].condition == nil {
		fail("nothing can follow Else or Default")
	}
	a.body = &block{outer: c.m.block}
	c.c.arms = append(c.c.arms, a)
	c.m.block = a.body
	body()
	c.m.block = a.body.outer
}

// When makes the assignments in body apply only while condition is high.
func (m *Module) When(condition Signal, body func()) Choice {
	return m.choose(nil).ElseWhen(condition, body)
}

// ElseWhen adds a condition that counts only if none before it holds.
func (c Choice) ElseWhen(condition Signal, body func()) Choice {
	needWidth("a condition", 1, condition)
	c.add(arm{condition: c.m.use(condition)}, body)
	return c
}

// Else ends the chain with what applies if no condition holds.
func (c Choice) Else(body func()) { c.add(arm{}, body) }

// Cases is a choice by the value of one signal.
type Cases struct{ choice Choice }

// Switch chooses assignments by the value of subject.
func (m *Module) Switch(subject Signal) Cases { return Cases{m.choose(m.use(subject))} }

// Case makes the assignments in body apply while the subject has that value.
func (s Cases) Case(value uint64, body func()) Cases { return s.AnyOf([]uint64{value}, body) }

// AnyOf is Case for several values.
func (s Cases) AnyOf(values []uint64, body func()) Cases {
	subject := Signal{s.choice.c.subject}
	if len(values) == 0 {
		fail("a case of %v needs a value", subject)
	}
	seen := map[uint64]bool{}
	for _, earlier := range s.choice.c.arms {
		for _, v := range earlier.values {
			seen[v.value] = true
		}
	}
	a := arm{condition: subject.Is(values...).e}
	for _, v := range values {
		if seen[v] {
			fail("%v already has a case for %d", subject, v)
		}
		seen[v] = true
		a.values = append(a.values, subject.Const(v).e)
	}
	s.choice.add(a, body)
	return s
}

// Default ends the cases with what applies to every other value.
func (s Cases) Default(body func()) { s.choice.Else(body) }
