package work

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"bfcpu/machine"
)

// A link's fragment is "v1." and then the work as JSON, packed by zlib, in
// unpadded base64url. zlib's checksum finds damage.
const (
	version = 1
	// maxLinkBytes is what every browser keeps of an address, with room to spare.
	maxLinkBytes = 60_000
)

var errDamaged = errors.New("the link is damaged; perhaps it was cut short when it was copied")

// Link packs w for the part of an address after the #.
func (w Work) Link() (string, error) {
	if err := w.CheckSize(); err != nil {
		return "", err
	}
	if w.Machine.Forwarding == machine.ForwardingOn.String() {
		w.Machine.Forwarding = ""
	}
	var packed bytes.Buffer
	packer := zlib.NewWriter(&packed)
	encoder := json.NewEncoder(packer)
	encoder.SetEscapeHTML(false)
	if err := errors.Join(encoder.Encode(w), packer.Close()); err != nil {
		return "", err
	}
	link := fmt.Sprintf("v%d.%s", version, base64.RawURLEncoding.EncodeToString(packed.Bytes()))
	if len(link) > maxLinkBytes {
		return "", fmt.Errorf("the program is too large for a link, which would have %d characters where %d fit; share its file", len(link), maxLinkBytes)
	}
	return link, nil
}

// FromLink is the reverse of Link.
func FromLink(link string) (Work, error) {
	if len(link) > maxLinkBytes {
		return Work{}, fmt.Errorf("the link is too large: it has %d characters, and the most is %d", len(link), maxLinkBytes)
	}
	head, body, _ := strings.Cut(link, ".")
	n, err := strconv.ParseUint(strings.TrimPrefix(head, "v"), 10, 16)
	if err != nil || head[0] != 'v' {
		return Work{}, errDamaged
	}
	if n != version {
		return Work{}, fmt.Errorf("the link is of version %d, and this page reads version %d; open it with a newer bfcpu", n, version)
	}
	unpacker, err := zlib.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(body)))
	if err != nil {
		return Work{}, errDamaged
	}
	const most = 6*MaxBytes + 1<<10 // JSON spells a byte in up to six.
	text, err := io.ReadAll(io.LimitReader(unpacker, most+1))
	if err != nil {
		return Work{}, errDamaged
	}
	if len(text) > most {
		return Work{}, fmt.Errorf("the link is too large: it unpacks to more than %d MiB", MaxBytes>>20)
	}
	w, err := FromJSON(text)
	if err != nil {
		return Work{}, fmt.Errorf("the link cannot be used: %w", err)
	}
	return w, nil
}

// FromJSON reads work in which a missing field has its default. A field that
// this release lacks is refused, since the run might depend on it.
func FromJSON(text []byte) (Work, error) {
	w, decoder := Default(), json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&w); err != nil {
		return Work{}, fmt.Errorf("it is damaged, or from a newer bfcpu (%.100s)", err.Error())
	}
	return w, w.CheckSize()
}
