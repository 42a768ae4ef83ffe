package work

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func pack(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	packer, err := zlib.NewWriterLevel(&packed, zlib.BestCompression)
	require.NoError(t, err)
	_, err = packer.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, packer.Close())
	return "v1." + base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// unusual differs from the default in every field.
var unusual = Work{Source: "<b>é😀\x00</b>,[.,]", Input: "in\n", Machine: Machine{
	Level: 1, CPU: "wide", Guess: "counters", CellBits: 16, Tape: 300, Start: 7, Bounds: "wrap", EOF: "zero", Newline: "crlf",
	ClocksPerBit: 5, Strict: true, EndMarker: "§", HashComments: true, Wipe: true, P2: true,
}}

func TestLinkHoldsEverything(t *testing.T) {
	link, err := unusual.Link()
	require.NoError(t, err)
	assert.Regexp(t, `^v1\.[\w-]+$`, link)
	back, err := FromLink(link)
	require.NoError(t, err)
	assert.Equal(t, unusual, back)
}

// People keep links, so this one must open for ever.
func TestVersion1Opens(t *testing.T) {
	w, err := FromLink("v1.eJwljjFOxDAQRe8ytQVZ0IIUrbaAGol-l8JxJsSKY1tjm0isVuIYdJSIa8CFOALfZKr_R-_P_BOlUMQwtbTr9j9fvx_vb8fSY" +
		"HaX3V4dLtQTKbI-lgzE-qOH1WmidtAusaJZm9F65E_k-IUdtRtFJhbQi-0Z9HPhlGBNKD6zJKwMO3dnM7abG0VZR-Svm0ZRylrw6" +
		"FZRB7qvsUV0RITDAPPKEmA8L-7_KRlxQz3ogpnSIwuuUruth8QayCwFJdn3D1omFiS-P8GPOo33YZ7Z1xIrtNhaY9XxalXn8x-I5" +
		"l9e")
	require.NoError(t, err)
	assert.Equal(t, unusual, w)
}

func TestOnlyForwardingOffChangesALink(t *testing.T) {
	w := Default()
	plain, err := w.Link()
	require.NoError(t, err)
	text, err := json.Marshal(w)
	require.NoError(t, err)
	assert.NotContains(t, string(text), "forwarding")

	w.Machine.Forwarding = "on"
	link, err := w.Link()
	require.NoError(t, err)
	assert.Equal(t, plain, link)

	w.Machine.Forwarding = "off"
	link, err = w.Link()
	require.NoError(t, err)
	back, err := FromLink(link)
	require.NoError(t, err)
	s, err := back.Machine.Settings()
	require.NoError(t, err)
	assert.Equal(t, w.Machine, Describe(s))

	w.Machine.CPU = "wide"
	_, err = w.Machine.Settings()
	assert.ErrorContains(t, err, "needs --cpu scalar")
}

func TestMissingFieldsHaveTheirDefaults(t *testing.T) {
	w, err := FromLink(pack(t, `{"source": "+", "machine": {"level": 0}}`))
	require.NoError(t, err)
	want := Default()
	want.Source, want.Machine.Level = "+", 0
	assert.Equal(t, want, w)
}

func TestDamageIsNeverTakenForOtherWork(t *testing.T) {
	link, err := unusual.Link()
	require.NoError(t, err)
	for i := range link {
		_, err := FromLink(link[:i])
		assert.ErrorIs(t, err, errDamaged, "cut at %d", i)
		if w, err := FromLink(link[:i] + string(link[i]^1) + link[i+1:]); err == nil { // Padding bits may change.
			assert.Equal(t, unusual, w, "changed at %d", i)
		}
	}
}

func TestBadLinksSayWhy(t *testing.T) {
	for link, want := range map[string]string{
		"v2.abc":                                 "of version 2, and this page reads version 1",
		"v1." + strings.Repeat("A", 70_000):      "too large: it has 70003 characters",
		pack(t, strings.Repeat(" ", 25<<20)):     "too large: it unpacks to more than 4 MiB",
		pack(t, `{"machine": {"cache": "big"}}`): `from a newer bfcpu (json: unknown field "cache")`,
		pack(t, `[1]`):                           "it is damaged",
	} {
		_, err := FromLink(link)
		assert.ErrorContains(t, err, want)
	}
}

func TestLargeWorkGetsNoLink(t *testing.T) {
	noise, r := make([]byte, 200_000), rand.New(rand.NewPCG(1, 1))
	for i := range noise {
		noise[i] = "+-<>[].,"[r.IntN(8)]
	}
	_, err := Work{Source: string(noise)}.Link()
	assert.ErrorContains(t, err, "too large for a link")
}
