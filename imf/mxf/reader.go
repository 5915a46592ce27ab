package mxf

import (
	"bytes"
	"errors"
	"iter"
	"slices"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// ErrNotMXF is wrapped by the error for a file without a header partition pack.
var ErrNotMXF = errors.New("this is not an MXF file")

// A Reader reads an MXF file. Its methods may be called concurrently.
type Reader struct {
	// Metadata is the header's if that is closed and complete, and otherwise
	// the most final copy that the file has.
	*Metadata

	Header Partition
	RunIn  int64 // the bytes before the header partition

	src          imf.Source
	metadataFrom Partition
	layout       func() *layout
}

// Detect reports whether src has a header partition pack, after any run-in.
func Detect(src imf.Source) bool {
	_, err := findHeader(src)
	return err == nil
}

// findHeader returns the size of the run-in.
func findHeader(src imf.Source) (int64, error) {
	for _, size := range []int64{16, maxRunIn + 16} {
		head, err := source.NewWindow(src, 0).At(0, size)
		if err != nil {
			return 0, err
		}
		for i := 0; i+16 <= len(head); i++ {
			n := bytes.Index(head[i:], []byte("\x06\x0e\x2b\x34\x02\x05"))
			if i += n; n < 0 || i+16 > len(head) {
				break
			}
			if key := UL(head[i:]); isPartition(key) && key[13] == headerByte {
				return int64(i), nil
			}
		}
	}
	return 0, faultAt(rule.MXFHeader, imf.Place{File: src.Name}, "%w: it has no header partition pack", ErrNotMXF)
}

// NewReader reads the header metadata of an MXF file, or of a fragment that
// ends after it. It reads no essence, and looks at the rest of the file only if
// the header is not final. What it forgives is reported to env.
func NewReader(src imf.Source, env imf.Env) (*Reader, error) {
	r, err := open(src)
	if err != nil {
		return nil, err
	}
	r.runIn().Report(env)
	if err := r.readMetadata(env); err != nil {
		return nil, err
	}
	return r, nil
}

// open returns a Reader without Metadata.
func open(src imf.Source) (r *Reader, err error) {
	r = &Reader{src: src}
	r.layout = sync.OnceValue(r.walk)
	if r.RunIn, err = findHeader(src); err != nil {
		return nil, err
	}
	if r.Header, err = r.partitionAt(r.RunIn); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Reader) at(offset int64) imf.Place { return imf.Place{File: r.src.Name, Offset: offset} }

func (r *Reader) runIn() (found rule.Tally) {
	if r.RunIn > 0 {
		found.Add(rule.MXFRunIn, r.at(0), "%d bytes come before the header partition", r.RunIn)
	}
	return found
}

// finality orders copies of the header metadata.
func finality(p PartitionPack) (n int) {
	if p.Closed {
		n += 2
	}
	if p.Complete {
		n++
	}
	return n
}

const final = 3

// readMetadata reads the best copy. It does not fall back on an older one if
// that is damaged, since stale durations would pass unnoticed.
func (r *Reader) readMetadata(env imf.Env) error {
	best := r.Header
	var lost rule.Tally // damage that may have taken a better copy with it
	if finality(best.PartitionPack) < final {
		later, err := r.laterPartitions()
		if err := damage(&lost, err); err != nil {
			return err
		}
		for _, p := range later {
			if p.HeaderByteCount > 0 && finality(p.PartitionPack) >= finality(best.PartitionPack) {
				best = p
			}
		}
	}
	best.End = 0
	m, found, err := readHeaderMetadata(r.src, best)
	if err != nil {
		return err
	}
	append(lost, found...).Report(env)
	r.Metadata, r.metadataFrom = m, best
	return nil
}

// laterPartitions returns those that may repeat the header metadata. It follows
// the file's own pointers if it can, and walks the file only as a last resort.
func (r *Reader) laterPartitions() ([]Partition, error) {
	last := r.Header.FooterPartition
	if rip, _ := r.RIP(); len(rip) > 0 {
		last = rip[len(rip)-1].Offset
	}
	var chain []Partition
	for offset := last; offset > 0 && len(chain) < maxPartitions; {
		p, err := r.partitionAt(r.RunIn + offset)
		if err != nil || p.PreviousPartition >= offset || chain == nil && p.Kind != FooterPartition {
			break
		}
		chain = append(chain, p)
		if offset = p.PreviousPartition; offset == 0 || p.HeaderByteCount > 0 && p.Closed {
			slices.Reverse(chain)
			return chain, nil
		}
	}
	return r.Partitions()
}

// RIP returns the random index pack, if the file ends with a well-formed one.
func (r *Reader) RIP() (RIP, bool) {
	rip, start := r.rip()
	return rip, start != none
}

func (r *Reader) rip() (rip RIP, start int64) {
	w := source.NewWindow(r.src, 0)
	tail, err := w.At(r.src.Size-ripLengthSize, ripLengthSize)
	size := int64(unsigned(string(tail)))
	if err != nil || size > r.src.Size || size > 256+ripEntrySize*maxPartitions {
		return nil, none
	}
	start = r.src.Size - size
	for p, err := range packets(r.src, start, r.src.Size) {
		if err != nil || !isRIP(p.Key) || p.End() != r.src.Size || p.Length%ripEntrySize != ripLengthSize {
			break
		}
		if value, err := w.At(p.ValueOffset, p.Length); err == nil {
			return decodeRIP(value), start
		}
	}
	return nil, none
}

// packets is [klv.Scan] without the unknown length, which MXF does not allow.
func packets(src imf.Source, from, to int64) iter.Seq2[klv.Packet, error] {
	return func(yield func(klv.Packet, error) bool) {
		for p, err := range klv.Scan(src, from, to) {
			if p.OpenEnded {
				err = imf.Place{File: src.Name, Offset: p.Offset}.Failf("%w: a packet has the unknown length, which MXF does not allow", klv.ErrMalformed).Advise("%s", rule.MXFPacket.Advice)
			}
			if !yield(p, err) || err != nil {
				return
			}
		}
	}
}
