// Package text is the one place where the bytes of a text file become UTF-8,
// where the XML and JSON scanners count lines and tell of malformed text,
// and where users' text is made safe for a terminal or a file name.
package text

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// An Encoding is how a text file is stored.
type Encoding struct {
	Name     string // the IANA name, such as "UTF-8", "UTF-16" or "windows-1252"
	Declared string // what an XML declaration says, if anything; it may be untrue
	BOM      []byte
	Assumed  bool // nothing in the file names this encoding: it is just not UTF-8

	codec encoding.Encoding // nil for UTF-8
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)

	// withBOM has UTF-32 before UTF-16, whose mark begins the same.
	withBOM = []Encoding{
		{Name: "UTF-8", BOM: []byte{0xef, 0xbb, 0xbf}},
		{Name: "UTF-32", BOM: []byte{0xff, 0xfe, 0, 0}, codec: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{Name: "UTF-32", BOM: []byte{0, 0, 0xfe, 0xff}, codec: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{Name: "UTF-16", BOM: []byte{0xff, 0xfe}, codec: utf16LE},
		{Name: "UTF-16", BOM: []byte{0xfe, 0xff}, codec: utf16BE},
	}

	declaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']`)
)

// headSize is how much of a file is enough to recognise it.
const headSize = 64 << 10

// Sniff finds the encoding that the start of a file claims, and returns that
// start as UTF-8. It does not check the claim against the rest.
func Sniff(src imf.Source) (Encoding, []byte, error) {
	head := make([]byte, min(src.Size, headSize))
	if _, err := io.ReadFull(src.Reader(), head); err != nil {
		return Encoding{}, nil, imf.Place{File: src.Name}.Failf("%w", err)
	}
	e := unicodeForm(head)
	decoded := e.decode(head[len(e.BOM):])
	if m := declaration.FindSubmatch(decoded); m != nil {
		e.Declared = string(m[1])
	}
	// An editor that changes the encoding leaves the declaration as it was, so
	// a byte order mark or the zero bytes of UTF-16 win over it.
	bytesTell := e.codec != nil || e.BOM != nil
	if !bytesTell && e.Declared != "" && !isUnicode(e.Declared) {
		codec, name := lookup(e.Declared)
		if codec == nil {
			at := imf.Place{File: src.Name, Line: 1}
			return e, decoded, at.Failf("the encoding %.40q is not known", e.Declared).Advise("save the file as UTF-8")
		}
		e.Name, e.codec = name, codec
		decoded = e.decode(head)
	}
	return e, decoded, nil
}

// unicodeForm goes by a byte order mark, or by the zero bytes that UTF-16
// gives to the ASCII characters with which every format begins.
func unicodeForm(head []byte) Encoding {
	for _, e := range withBOM {
		if bytes.HasPrefix(head, e.BOM) {
			return e
		}
	}
	var zeros [2]int // at even and at odd offsets
	head = head[:min(len(head), 256)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	many := len(head) / 4
	few := many / 8
	switch {
	case zeros[1] > many && zeros[0] <= few:
		return Encoding{Name: "UTF-16LE", codec: utf16LE}
	case zeros[0] > many && zeros[1] <= few:
		return Encoding{Name: "UTF-16BE", codec: utf16BE}
	}
	return Encoding{Name: "UTF-8"}
}

func isUnicode(name string) bool {
	name = strings.ToUpper(name)
	return strings.HasPrefix(name, "UTF") || strings.HasPrefix(name, "UNICODE") || name == "US-ASCII" || name == "ASCII"
}

func lookup(name string) (encoding.Encoding, string) {
	codec, _ := ianaindex.IANA.Encoding(name)
	if codec == nil {
		codec, _ = htmlindex.Get(name) // knows spellings such as "cp1252"
	}
	if codec == nil || codec == encoding.Replacement {
		return nil, ""
	}
	if preferred, err := ianaindex.MIME.Name(codec); err == nil {
		name = preferred
	}
	return codec, name
}

// Detect reads the whole of src to find its encoding. Text that is not UTF-8
// and claims nothing else is taken as Windows-1252 if it could be that. A mixture
// is an error, and so are bytes that the claimed encoding does not have.
func Detect(src imf.Source) (Encoding, error) {
	e, _, err := Sniff(src)
	switch {
	case err != nil:
		return e, err
	case strings.HasPrefix(e.Name, "UTF-16"):
		return e, checkUTF16(src, e)
	case e.BOM != nil && e.codec != nil:
		return e, checkLegal(src, e)
	case e.codec != nil:
		return confirmDeclared(src, e)
	}
	bad, multibyte, err := scanUTF8(src, false)
	switch {
	case err != nil || bad < 0:
		return e, err
	case multibyte:
		return e, placeOf(src, bad).Failf("the text is partly UTF-8 and partly not, or is in another encoding").
			Advise("check this line and save the file as UTF-8")
	}
	if err := checkWestern(src); err != nil {
		return e, err
	}
	e.Name, e.codec, e.Assumed = "windows-1252", charmap.Windows1252, true
	return e, nil
}

// Open returns src as UTF-8 without a byte order mark, and reports an encoding
// that had to be assumed.
func Open(src imf.Source, env imf.Env) (io.Reader, Encoding, error) {
	e, err := Detect(src)
	if err != nil {
		return nil, e, err
	}
	e.Report(src.Name, env)
	return e.Reader(src), e, nil
}

// Report tells of an encoding that had to be assumed for a file.
func (e Encoding) Report(file string, env imf.Env) {
	if e.Assumed {
		env.Report(rule.EncodingAssumed.At(imf.Place{File: file}, "the text is not UTF-8 and was read as Windows-1252"))
	}
}

// ReadAll is [Open] for a file that is wanted whole. Line ends are not changed.
func ReadAll(src imf.Source, env imf.Env) ([]byte, Encoding, error) {
	data, err := ReadBytes(src)
	if err != nil {
		return nil, Encoding{}, err
	}
	return Decode(src.Name, data, env)
}

// ReadBytes returns a text file as it is stored, if it is not too large to hold.
func ReadBytes(src imf.Source) ([]byte, error) {
	if err := CheckSize(src.Name, src.Size); err != nil {
		return nil, err
	}
	return readToEnd(src.Reader(), src.Size, imf.Place{File: src.Name})
}

// CheckSize refuses a text file that is too large to hold whole.
func CheckSize(name string, size int64) error {
	if size <= source.MaxText {
		return nil
	}
	const tooLarge = "%d bytes is past the limit of %d MiB for this kind of file"
	return imf.Place{File: name}.Failf(tooLarge, size, source.MaxText>>20).Advise("split it")
}

// Decode is [ReadAll] for a file that is in memory. Text that is UTF-8 already is
// not copied.
func Decode(name string, data []byte, env imf.Env) ([]byte, Encoding, error) {
	r, e, err := Open(imf.NewSource(name, data), env)
	if err != nil {
		return nil, e, err
	}
	if e.codec == nil {
		return data[len(e.BOM):], e, nil
	}
	decoded, err := readToEnd(r, int64(len(data)), imf.Place{File: name})
	return decoded, e, err
}

func readToEnd(r io.Reader, likelySize int64, at imf.Place) ([]byte, error) {
	buf := bytes.NewBuffer(make([]byte, 0, likelySize+bytes.MinRead))
	if _, err := buf.ReadFrom(r); err != nil {
		return nil, at.Failf("%w", err)
	}
	return buf.Bytes(), nil
}

// Reader returns src, which has this encoding, as UTF-8 without its mark.
func (e Encoding) Reader(src imf.Source) io.Reader {
	var r io.Reader = io.NewSectionReader(src.Data, int64(len(e.BOM)), src.Size-int64(len(e.BOM)))
	if e.codec != nil {
		r = e.codec.NewDecoder().Reader(r)
	}
	return r
}

// Encode is the reverse of [Encoding.Reader].
func (e Encoding) Encode(text []byte) ([]byte, error) {
	if e.codec != nil {
		var err error
		text, err = e.codec.NewEncoder().Bytes(text)
		if err != nil {
			return nil, fmt.Errorf("the text cannot be written as %s: %w", e.Name, err)
		}
	}
	return append(bytes.Clone(e.BOM), text...), nil
}

func (e Encoding) decode(b []byte) []byte {
	if e.codec == nil {
		return b
	}
	decoded, _ := e.codec.NewDecoder().Bytes(b) // decoders replace what is wrong
	return decoded
}
