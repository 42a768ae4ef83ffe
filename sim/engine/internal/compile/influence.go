package compile

import "bfcpu/sim/engine/internal/graph"

// influence knows how much logic each steady value steers. A large design has
// hundreds of bits that seldom change and steer little. To speculate on them all would
// save next to nothing, and one or another would fail every few dozen edges.
type influence struct {
	*observation
	users  graph.Table[[]id] // A register counts as a user of its next value.
	scores graph.Table[float64]
	least  float64
}

func measureInfluence(c cycle, seen *observation, least float64) *influence {
	in := &influence{observation: seen, least: least}
	var walk func(a, user id)
	walk = func(a, user id) {
		users, known := in.users.Get(a)
		if in.users.Set(a, append(users, user)); !known {
			for _, arg := range in.Args(a) {
				walk(arg, a)
			}
		}
	}
	for _, u := range c.updates {
		walk(u.next, u.slot)
	}
	c.updates = nil
	c.roots(func(a id) { walk(a, a) })
	return in
}

// matters reports whether speculating on a is worth a check on every edge.
func (in *influence) matters(a id) bool { return in.score(a) >= in.least }

// score counts the uses of a, and of the steady values that it goes into.
func (in *influence) score(a id) float64 {
	if score, ok := in.scores.Get(a); ok {
		return score
	}
	in.scores.Set(a, 0) // Registers make loops.
	users, _ := in.users.Get(a)
	score := float64(len(users))
	for _, user := range users {
		if _, steady := in.steady(user); steady {
			score += in.score(user)
		}
	}
	return in.scores.Set(a, score)
}
