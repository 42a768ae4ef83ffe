// Package sliced runs long work a slice at a time, so that a debugger's keys
// and screen get their turns with no thread and no lock.
package sliced

import (
	"iter"
	"time"
)

// Work is a coroutine.
type Work struct {
	next   func() (struct{}, bool)
	cancel func()
}

// New prepares work, which must call goOn often, and return soon after that gives false.
func New(slice time.Duration, work func(goOn func() bool)) *Work {
	w := &Work{}
	w.next, w.cancel = iter.Pull(func(yield func(struct{}) bool) {
		resumed, wanted := time.Now(), true
		work(func() bool {
			if wanted && time.Since(resumed) > slice {
				wanted, resumed = yield(struct{}{}), time.Now()
			}
			return wanted
		})
	})
	return w
}

// Resume runs the next slice, and reports whether the work has returned.
func (w *Work) Resume() (done bool) {
	_, unfinished := w.next()
	return !unfinished
}

// Cancel has the work return now.
func (w *Work) Cancel() { w.cancel() }
