package trackfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/ianaindex"
)

// fitsEncoding reports whether the document can be in the named encoding. A
// name that cannot be judged fits.
func (p *payload) fitsEncoding(name string) (bool, error) {
	codec, err := ianaindex.IANA.Encoding(name)
	if err != nil {
		return true, nil
	}
	if preferred, err := ianaindex.MIME.Name(codec); err == nil {
		name = preferred
	}
	name = strings.ToUpper(name)
	actual := strings.ToUpper(p.encoding.Name)
	isUnmarkedUTF16 := name == "UTF-16" && actual == "UTF-16BE" // without a mark, UTF-16 is big-endian
	switch {
	case name == actual, name == actual+p.byteOrder(), isUnmarkedUTF16:
		return true, nil
	case strings.HasPrefix(name, "UTF"), p.showsEncoding() && name != "US-ASCII":
		return false, nil
	case codec == nil:
		return true, nil
	}
	// The text does not name its encoding, so it fits if it decodes. But if it is
	// valid UTF-8 and not all ASCII, it is UTF-8 and nothing else.
	isWrong := func(r rune) bool {
		if r == 0 || r == utf8.RuneError {
			return true
		}
		return r >= utf8.RuneSelf && actual == "UTF-8"
	}
	decoded := codec.NewDecoder().Reader(p.src.Reader())
	wrong, err := anyChunk(decoded, func(b []byte) bool { return bytes.ContainsFunc(b, isWrong) })
	return !wrong, err
}

// showsEncoding reports whether the document's encoding is more than a guess.
func (p *payload) showsEncoding() bool {
	isUTF16 := strings.HasPrefix(strings.ToUpper(p.encoding.Name), "UTF-16")
	return p.simple != nil || p.encoding.BOM != nil || p.encoding.Declared != "" || isUTF16
}

// byteOrder returns "LE" or "BE" as the byte order mark says, or else "".
func (p *payload) byteOrder() string {
	switch {
	case bytes.HasPrefix(p.encoding.BOM, []byte{0xff, 0xfe}):
		return "LE"
	case bytes.HasSuffix(p.encoding.BOM, []byte{0xfe, 0xff}):
		return "BE"
	}
	return ""
}

func (p *payload) describeEncoding() string {
	if p.encoding.Name == "" || p.encoding.Assumed {
		return "not valid in it"
	}
	return p.encoding.Name
}
