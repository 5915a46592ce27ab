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
	valid := true
	err = eachChunk(src, func(b []byte, _ int64) bool {
		valid = utf8.Valid(b)
		return valid
	})
	if err != nil || valid && !wantMultibyte {
		return -1, false, err
	}
	bad = -1
	err = eachChunk(src, func(b []byte, off int64) bool {
		for i := 0; i < len(b); {
			r, size := utf8.DecodeRune(b[i:])
			if r == utf8.RuneError && size == 1 && bad < 0 {
				bad = off + int64(i)
			}
			if !multibyte && size > 1 {
				multibyte = !endsWord(b[i : i+size])
			}
			i += size
		}
		return bad < 0 || !multibyte
	})
	return bad, multibyte, err
}

// eachChunk shows visit the bytes of src in order, until it returns false. No chunk
// ends within a character of UTF-8.
func eachChunk(src imf.Source, visit func(b []byte, offset int64) bool) error {
	const chunkSize = 256 << 10
	buf := make([]byte, min(src.Size, chunkSize))
	for offset := int64(0); offset < src.Size; {
		b := buf[:min(src.Size-offset, chunkSize)]
		if n, err := src.Data.ReadAt(b, offset); n < len(b) {
			return imf.Place{File: src.Name, Offset: offset}.Failf("%w", err)
		}
		if offset+int64(len(b)) < src.Size {
			b = withoutCutCharacter(b)
		}
		if !visit(b, offset) {
			break
		}
		offset += int64(len(b))
	}
	return nil
}

// withoutCutCharacter drops the start of a character from the end of a full chunk.
func withoutCutCharacter(b []byte) []byte {
	for back := 1; back < utf8.UTFMax; back++ {
		tail := b[len(b)-back:]
		if utf8.RuneStart(tail[0]) && !utf8.FullRune(tail) {
			return b[:len(b)-back]
		}
	}
	return b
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
	const word = 4 // a run of such bytes that is strange; Portuguese has 2, Icelandic 3
	const kanaStart = 0x83
	var wide, strange int64 // the bytes beyond ASCII, and the strange ones among them
	var first int64         // the offset of the first strange one
	var run int             // how many bytes beyond ASCII stand together here
	var last byte
	refuse := func(offset int64) error {
		return placeOf(src, offset).Failf("the text is neither UTF-8 nor Windows-1252, and does not name its encoding").
			Advise("save the file as UTF-8 (in a spreadsheet, as CSV UTF-8)")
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
		case b == 0x81 || b == 0x8d || b == 0x8f || b == 0x90 || b == 0x9d: // unused in Windows-1252
			return refuse(off)
		case b == last: // a rule of dashes or dots
			continue
		}
		wide++
		run++
		last = b
		if strange == 0 {
			first = off
		}
		if run == word {
			strange += word
		} else if run > word || b == kanaStart {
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
	const highSurrogate, lowSurrogate, surrogateMask = 0xd800, 0xdc00, 0xfc00
	wantLow := false
	for off := int64(0); ; off += 2 {
		at := imf.Place{File: src.Name, Offset: off}
		_, err := io.ReadFull(r, unit[:])
		half := order.Uint16(unit[:]) & surrogateMask
		switch {
		case err == io.EOF && !wantLow:
			return nil
		case err != nil && err != io.EOF && err != io.ErrUnexpectedEOF:
			return at.Failf("%w", err)
		case err != nil || wantLow != (half == lowSurrogate):
			return at.Failf("the UTF-16 text is cut or damaged here").Advise("save the file again")
		}
		wantLow = half == highSurrogate
	}
}

// placeOf finds the line of a byte offset in text with 8-bit line ends.
func placeOf(src imf.Source, offset int64) imf.Place {
	at := imf.Place{File: src.Name, Line: 1}
	r := bufio.NewReader(io.LimitReader(src.Reader(), offset))
	var last byte
	for {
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
