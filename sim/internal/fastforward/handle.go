package fastforward

// Handle lets Of accept the board that embeds it. Its one method is private, so that type's public API gains nothing.
type Handle struct{ driver *Driver }

// NewHandle returns a Handle for which Of gives d.
func NewHandle(d *Driver) Handle { return Handle{d} }

func (h Handle) driven() *Driver { return h.driver }

// Of is the driver of a *sim.Board, or nil if it was made without Options.FastForward.
func Of(board interface{ driven() *Driver }) *Driver { return board.driven() }
