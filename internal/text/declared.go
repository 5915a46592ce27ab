package text

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"github.com/imf-tev/imf-tev/imf"
)

// confirmDeclared checks a file that declares an encoding other than Unicode. It returns
// UTF-8 if the file has been saved again as that, with its old declaration.
func confirmDeclared(src imf.Source, e Encoding) (Encoding, error) {
	bad, multibyte, err := scanUTF8(src, true)
	if err != nil {
		return e, err
	}
	illegal := checkLegal(src, e)
	if bad >= 0 || !multibyte {
		return e, illegal
	}
	// A few characters of a two-byte encoding may be UTF-8 by chance, but hardly
	// as the longer sequences that Chinese, Japanese and Korean take there.
	_, singleByte := e.codec.(*charmap.Charmap)
	if singleByte || illegal != nil || hasLongSequence(src) {
		e.Name, e.codec = "UTF-8", nil
	}
	return e, nil
}

// hasLongSequence reports whether UTF-8 has a character of three bytes or more.
func hasLongSequence(src imf.Source) bool {
	r := bufio.NewReader(src.Reader())
	for {
		b, err := r.ReadByte()
		if err != nil || b >= 0xe0 {
			return err == nil // a failed read fails whatever reads the text next
		}
	}
}

// checkLegal refuses the bytes that a decoder would quietly replace with U+FFFD.
func checkLegal(src imf.Source, e Encoding) error {
	replacement := []byte(string(utf8.RuneError))
	written, _ := e.codec.NewEncoder().Bytes(replacement) // UTF-32 and GB 18030 have it as a character
	check := &replacementCheck{Transformer: e.codec.NewDecoder(), replacement: replacement, written: written}
	body := io.NewSectionReader(src.Data, int64(len(e.BOM)), src.Size-int64(len(e.BOM)))
	_, err := io.Copy(io.Discard, transform.NewReader(body, check))
	switch {
	case check.found:
		return imf.Place{File: src.Name, Line: max(check.feeds, check.returns) + 1}.
			Failf("the text claims to be %s, but has bytes that are no character of it", e.Name).
			Advise("open the file in its true encoding, check this line and save it as UTF-8")
	case err != nil:
		return imf.Place{File: src.Name}.Failf("%w", err)
	}
	return nil
}

// A replacementCheck is a decoder that stops where it has replaced something.
type replacementCheck struct {
	transform.Transformer
	replacement, written []byte // U+FFFD in UTF-8, and in the source if it can hold it
	feeds, returns       int    // the line ends passed
	found                bool
}

func (c *replacementCheck) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	nDst, nSrc, err = c.Transformer.Transform(dst, src, atEOF)
	decoded := dst[:nDst]
	meant := 0 // how many the source itself holds
	if len(c.written) > 0 {
		meant = bytes.Count(src[:nSrc], c.written)
	}
	if bytes.Count(decoded, c.replacement) > meant {
		decoded, _, c.found = bytes.Cut(decoded, c.replacement)
		err = io.EOF
	}
	c.feeds += bytes.Count(decoded, []byte{'\n'})
	c.returns += bytes.Count(decoded, []byte{'\r'})
	return nDst, nSrc, err
}
