package mxf

import (
	"encoding/binary"

	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A RIP is a random index pack: the list of partitions that ends a file.
type RIP []RIPEntry

// A RIPEntry gives the offset of a partition, less any run-in.
type RIPEntry struct {
	BodySID uint32
	Offset  int64
}

const (
	ripEntrySize  = 12
	ripLengthSize = 4 // the size of the whole pack, which ends it

	// maxRIPSize leaves room for the key and a length of any size.
	maxRIPSize = 256 + ripEntrySize*maxPartitions
)

// AppendBinary appends the pack with its key and a 4-byte length.
func (r RIP) AppendBinary(dst []byte) ([]byte, error) {
	b := klv.AppendHeader(dst, ripKey(), ripEntrySize*int64(len(r))+ripLengthSize, lengthSize)
	for _, e := range r {
		b = binary.BigEndian.AppendUint32(b, e.BodySID)
		b = binary.BigEndian.AppendUint64(b, uint64(e.Offset))
	}
	packSize := len(b) - len(dst) + ripLengthSize
	return binary.BigEndian.AppendUint32(b, uint32(packSize)), nil
}

// decodeRIP returns the whole entries in the value of a pack.
func decodeRIP(f fields) (rip RIP) {
	for len(f) >= ripEntrySize {
		rip = append(rip, RIPEntry{
			BodySID: uint32(f.next(4)),
			Offset:  f.next(8),
		})
	}
	return rip
}

// RIP returns the random index pack, if the file ends with a well-formed one.
func (r *Reader) RIP() (RIP, bool) {
	rip, start := r.findRIP()
	return rip, start != none
}

// findRIP returns the random index pack and its offset, or none.
func (r *Reader) findRIP() (rip RIP, start int64) {
	w := source.NewWindow(r.src, 0)
	tail, err := w.At(r.src.Size-ripLengthSize, ripLengthSize)
	size := int64(unsigned(string(tail)))
	if err != nil || size > r.src.Size || size > maxRIPSize {
		return nil, none
	}
	start = r.src.Size - size
	for p, err := range packets(r.src, start, r.src.Size) {
		hasWholeEntries := p.Length%ripEntrySize == ripLengthSize
		if err != nil || !isRIP(p.Key) || p.End() != r.src.Size || !hasWholeEntries {
			break
		}
		if value, err := w.At(p.ValueOffset, p.Length); err == nil {
			return decodeRIP(value), start
		}
	}
	return nil, none
}
