package trackfile

import (
	"io"
	"sort"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
)

// maxPieces bounds the packets that one payload is joined from. The standard
// allows one.
const maxPieces = 1 << 16

// joined reads the values of some packets as one.
type joined struct {
	data   io.ReaderAt
	pieces []piece
	size   int64
}

// A piece lies at offset in the file and covers start to end of the whole.
type piece struct{ offset, start, end int64 }

func (j *joined) add(p klv.Packet, at imf.Place) error {
	if len(j.pieces) == maxPieces {
		return at.Failf("a payload is past the limit of %d packets", maxPieces).Advise("wrap it as one")
	}
	j.pieces = append(j.pieces, piece{offset: p.ValueOffset, start: j.size, end: j.size + p.Length})
	j.size += p.Length
	return nil
}

func (j *joined) source(name string) imf.Source { return imf.Source{Name: name, Data: j, Size: j.size} }

func (j *joined) ReadAt(p []byte, off int64) (n int, err error) {
	first := sort.Search(len(j.pieces), func(i int) bool { return j.pieces[i].end > off })
	for i := first; n < len(p); i++ {
		if i == len(j.pieces) || off < 0 {
			return n, io.EOF
		}
		piece := j.pieces[i]
		size := min(int64(len(p)-n), piece.end-off)
		part := p[n : n+int(size)]
		got, err := j.data.ReadAt(part, piece.offset+off-piece.start)
		n += got
		off += int64(got)
		if got < len(part) {
			if err == io.EOF {
				err = errShrunk
			}
			return n, err
		}
	}
	return n, nil
}

var errShrunk = imf.Failf("the track file was cut short while it was read").
	Advise("try again when nothing is writing to it")
