package text

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/imf-tev/imf-tev/imf"
)

// scanUTF8 returns the offset of the first byte that is not UTF-8, or -1, and
// whether any character outside ASCII is valid UTF-8. For valid text the
// second answer takes a slower pass, and is given only if asked for.
func scanUTF8(src imf.Source, wantMultibyte bool) (bad int64, multibyte bool, err error) {
	const chunk = 256 << 10
	scan := func(visit func(b []byte, off int64) bool) error {
		buf := make([]byte, min(src.Size, chunk))
		for off := int64(0); off < src.Size; {
			b := buf[:min(src.Size-off, chunk)]
			if n, err := src.Data.ReadAt(b, off); n < len(b) {
				return imf.Place{File: src.Name, Offset: off}.Failf("%w", err)
			}
			// Leave a character that the chunk cuts for the next one.
			for back := 1; off+int64(len(b)) < src.Size && back < utf8.UTFMax; back++ {
				if tail := b[len(b)-back:]; utf8.RuneStart(tail[0]) && !utf8.FullRune(tail) {
					b = b[:len(b)-back]
					break
				}
			}
			if !visit(b, off) {
				break
			}
			off += int64(len(b))
		}
		return nil
	}
	valid := true
	if err := scan(func(b []byte, _ int64) bool { valid = utf8.Valid(b); return valid }); err != nil || valid && !wantMultibyte {
		return -1, false, err
	}
	bad = -1
	err = scan(func(b []byte, off int64) bool {
		for i := 0; i < len(b); {
			r, size := utf8.DecodeRune(b[i:])
			if r == utf8.RuneError && size == 1 && bad < 0 {
				bad = off + int64(i)
			}
			multibyte = multibyte || size > 1 && !endsWord(b[i:i+size])
			i += size
		}
		return bad < 0 || !multibyte
	})
	return bad, multibyte, err
}

// endsWord reports whether a character of UTF-8 is more likely Windows-1252: the
// last letter of a word and its punctuation, as in „Fuß“ or « été ».
func endsWord(char []byte) bool {
	const closing = "\x85\x91\x92\x93\x94\x96\x97\x99\xa0\xab\xae\xbb"
	if char[0] == 0xc2 || char[0] == 0xc3 { // these begin the Western letters of UTF-8
		return false
	}
	return !slices.ContainsFunc(char[1:], func(b byte) bool { return strings.IndexByte(closing, b) < 0 })
}

// checkWestern refuses text that plainly is not Windows-1252. It has a byte that
// the code page leaves unused, or most of its bytes beyond ASCII are strange: they
// make whole words, as in Cyrillic, Greek or Chinese, or begin Shift JIS kana.
func checkWestern(src imf.Source) error {
	const word = 4 // such bytes together; Portuguese has 2, Icelandic 3
	var wide, strange, first int64
	var run int
	var last byte
	refuse := func(offset int64) error {
		return placeOf(src, offset).Failf("the text is neither UTF-8 nor Windows-1252, and does not name its encoding").Advise("save the file as UTF-8 (in a spreadsheet, as CSV UTF-8)")
	}
	r := bufio.NewReader(src.Reader())
	for off := int64(0); off < src.Size; off++ {
		b, err := r.ReadByte()
		switch {
		case err != nil:
			return imf.Place{File: src.Name, Offset: off}.Failf("%w", err)
		case b < utf8.RuneSelf || b == 0xa0: // a no-break space ends a word too
			run, last = 0, 0
			continue
		case b == 0x81 || b == 0x8d || b == 0x8f || b == 0x90 || b == 0x9d:
			return refuse(off)
		case b == last: // a rule of dashes or dots
			continue
		}
		if wide, run, last = wide+1, run+1, b; strange == 0 {
			first = off
		}
		if run == word {
			strange += word
		} else if run > word || b == 0x83 {
			strange++
		}
	}
	if strange >= word-1 && 2*strange > wide {
		return refuse(first)
	}
	return nil
}

// checkUTF16 refuses what a decoder would quietly replace with U+FFFD.
func checkUTF16(src imf.Source, e Encoding) error {
	var order binary.ByteOrder = binary.LittleEndian
	if e.codec == utf16BE {
		order = binary.BigEndian
	}
	r := bufio.NewReader(src.Reader())
	var unit [2]byte
	for off, wantLow := int64(0), false; ; off += 2 {
		at := imf.Place{File: src.Name, Offset: off}
		_, err := io.ReadFull(r, unit[:])
		half := order.Uint16(unit[:]) & 0xfc00
		switch {
		case err == io.EOF && !wantLow:
			return nil
		case err != nil && err != io.EOF && err != io.ErrUnexpectedEOF:
			return at.Failf("%w", err)
		case err != nil || wantLow != (half == 0xdc00):
			return at.Failf("the UTF-16 text is cut or damaged here").Advise("save the file again")
		}
		wantLow = half == 0xd800
	}
}

// placeOf finds the line of a byte offset in text with 8-bit line ends.
func placeOf(src imf.Source, offset int64) imf.Place {
	at := imf.Place{File: src.Name, Line: 1}
	r := bufio.NewReader(io.LimitReader(src.Reader(), offset))
	for last := byte(0); ; {
		b, err := r.ReadByte()
		if err != nil {
			return at
		}
		if b == '\r' || b == '\n' && last != '\r' {
			at.Line++
		}
		last = b
	}
}
