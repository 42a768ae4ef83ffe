package source_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
)

func TestHashesAreThoseThatStartNoComment(t *testing.T) {
	for opt, want := range map[source.Options][]int{{}: {1, 3, 4}, {EndMarker: '!'}: {1, 3}, {HashComments: true}: nil} {
		p, err := source.Parse("test", []byte("#!/bin/bfcpu\n+#>> # #\n!.#"), opt)
		require.NoError(t, err)
		assert.Equal(t, want, p.Hashes(), opt)
	}
}
