package klv

import (
	"fmt"
	"io"
	"iter"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

const (
	keySize   = len(UL{})
	readAhead = 4096 // a page, which costs no more to read than one key
)

// A Packet says where a key, a length and a value stand in a source.
type Packet struct {
	Key         UL
	Offset      int64 // of the key
	ValueOffset int64
	Length      int64

	// OpenEnded is set if the source gives [UnknownLength]. Length then runs
	// to the end of what was scanned.
	OpenEnded bool
}

// End returns the offset that follows p.
func (p Packet) End() int64 { return p.ValueOffset + p.Length }

// Value returns the part of src that holds p's value. It reads nothing.
func (p Packet) Value(src imf.Source) imf.Source {
	return imf.Source{Name: src.Name, Data: io.NewSectionReader(src.Data, p.ValueOffset, p.Length), Size: p.Length}
}

// Scan yields the packets that start between two offsets of src, without
// reading their values. It stops after an error, which is an [*imf.Error]. If
// only the value is cut short, the Packet that comes with the error is filled in.
func Scan(src imf.Source, from, to int64) iter.Seq2[Packet, error] {
	return func(yield func(Packet, error) bool) {
		to := min(to, src.Size)
		w := source.NewWindow(src, min(max(to-from, 0), readAhead))
		for offset := max(from, 0); offset < to; {
			head, err := w.At(offset, min(int64(keySize+maxLengthSize), to-offset))
			if err != nil {
				yield(Packet{Offset: offset}, err)
				return
			}
			p, err := parseHeader(head, offset, to)
			if err != nil {
				err = imf.Place{File: src.Name, Offset: offset}.Failf("%w", err).Advise("copy or export the file again")
			}
			if !yield(p, err) || err != nil {
				return
			}
			offset = p.End()
		}
	}
}

func parseHeader(b []byte, offset, to int64) (Packet, error) {
	p := Packet{Offset: offset}
	if len(b) < keySize {
		return p, fmt.Errorf("%w inside a key", ErrTruncated)
	}
	// Avid uses UUIDs as keys, so a key need not be a UL. But no key is all
	// zeros, and a zeroed stretch would otherwise pass for empty packets.
	p.Key = UL(b)
	if p.Key == (UL{}) {
		return p, fmt.Errorf("%w: there are zeros where a key should be", ErrMalformed)
	}
	length, n, err := ParseLength(b[keySize:])
	if err != nil {
		return p, err
	}
	p.ValueOffset = offset + int64(keySize+n)
	p.Length = length
	left := to - p.ValueOffset
	isDoubtful := length > left || length == UnknownLength
	switch {
	case isDoubtful && !p.Key.IsSMPTE():
		return Packet{Offset: offset}, fmt.Errorf("%w: %x is not a key", ErrMalformed, b[:keySize])
	case length > left:
		return p, fmt.Errorf("%w: a value of %d bytes has only %d", ErrTruncated, length, left)
	case length == UnknownLength:
		p.Length = left
		p.OpenEnded = true
	}
	return p, nil
}

// AppendHeader appends a key and a length as [AppendLength] writes it. The
// caller streams the value after it.
func AppendHeader(dst []byte, key UL, length int64, minSize int) []byte {
	return AppendLength(append(dst, key[:]...), length, minSize)
}

// AppendFill appends an empty data item of total bytes, key and length
// included, or of the 17 bytes that the smallest one takes. From 20 bytes up
// its length takes at least four, as is customary in MXF.
func AppendFill(dst []byte, total int) []byte {
	room := max(total-keySize, 1) // for the length and the value
	lengthSize := min(room, 4)
	// The first byte of a length holds none of its bits.
	for lengthSize < 9 && int64(room-lengthSize)>>(8*(lengthSize-1)) > 0 {
		lengthSize++
	}
	dst = AppendHeader(dst, fillKey, int64(room-lengthSize), lengthSize)
	return append(dst, make([]byte, room-lengthSize)...)
}
