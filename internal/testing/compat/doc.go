// Package compat checks today's tree against each release in releases.txt: what
// was written for a release still works, and what was stored with it still opens.
// It holds only tests, which make compat runs.
package compat
