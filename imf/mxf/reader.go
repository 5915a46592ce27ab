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
	memo         *memo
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
	// Most files have no run-in, so the first key alone is tried first.
	for _, size := range []int64{16, maxRunIn + 16} {
		head, err := source.NewWindow(src, 0).At(0, size)
		if err != nil {
			return 0, err
		}
		if i := indexHeaderKey(head); i != none {
			return int64(i), nil
		}
	}
	return 0, faultAt(rule.MXFHeader, imf.Place{File: src.Name}, "%w: it has no header partition pack", ErrNotMXF)
}

// indexHeaderKey returns where b has the key of a header partition pack, or none.
func indexHeaderKey(b []byte) int {
	packKeyStart := []byte("\x06\x0e\x2b\x34\x02\x05")
	for from := 0; ; {
		skipped := bytes.Index(b[from:], packKeyStart)
		at := from + skipped
		if skipped < 0 || at+len(UL{}) > len(b) {
			return none
		}
		if key := UL(b[at:]); isPartition(key) && key[13] == headerByte {
			return at
		}
		from = at + 1
	}
}

// NewReader reads the header metadata of an MXF file, or of a fragment that
// ends after it. It reads no essence, and looks at the rest of the file only if
// the header is not final. What it forgives is reported to env.
func NewReader(src imf.Source, env imf.Env) (*Reader, error) {
	r, err := open(src)
	if err != nil {
		return nil, err
	}
	r.runInFindings().Report(env)
	if err := r.readMetadata(env); err != nil {
		return nil, err
	}
	return r, nil
}

// open returns a Reader without Metadata.
func open(src imf.Source) (r *Reader, err error) {
	r = &Reader{src: src, memo: source.Kept[memo](src)}
	r.layout = sync.OnceValue(r.layoutOnce)
	r.RunIn, err = findHeader(src)
	if err != nil {
		return nil, err
	}
	r.Header, err = r.partitionAt(r.RunIn)
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Reader) at(offset int64) imf.Place { return imf.Place{File: r.src.Name, Offset: offset} }

func (r *Reader) runInFindings() (found rule.Tally) {
	if r.RunIn > 0 {
		found.Add(rule.MXFRunIn, r.at(0), "%d bytes come before the header partition", r.RunIn)
	}
	return found
}

// finality ranks copies of the header metadata, from 0 to closedAndComplete.
// Being closed counts for more than being complete.
func finality(p PartitionPack) (n int) {
	if p.Closed {
		n += 2
	}
	if p.Complete {
		n++
	}
	return n
}

const closedAndComplete = 3

// readMetadata reads the most final copy of the header metadata. It does not fall back
// on an older one if that is damaged, since stale durations would pass unnoticed.
func (r *Reader) readMetadata(env imf.Env) error {
	best := r.Header
	var lost rule.Tally // damage that may have destroyed a more final copy
	if finality(best.PartitionPack) < closedAndComplete {
		later, err := r.laterPartitions()
		if err := tallyDamage(&lost, err); err != nil {
			return err
		}
		for _, p := range later {
			if p.HeaderByteCount > 0 && finality(p.PartitionPack) >= finality(best.PartitionPack) {
				best = p
			}
		}
	}
	best.End = 0 // so that it is the same however best was found
	parsed, err := r.metadataIn(best)
	if err != nil {
		return err
	}
	r.memo.metadata = parsed
	lost.Report(env)
	parsed.found.Report(env)
	r.Metadata = parsed.Metadata
	r.metadataFrom = best
	return nil
}

// laterPartitions returns those that may repeat the header metadata. It follows
// the file's own pointers if it can, and walks the file only as a last resort.
func (r *Reader) laterPartitions() ([]Partition, error) {
	last := r.Header.FooterPartition
	rip, _ := r.RIP()
	if len(rip) > 0 {
		last = rip[len(rip)-1].Offset
	}
	var chain []Partition
	for offset := last; offset > 0 && len(chain) < maxPartitions; {
		p, err := r.partitionAt(r.RunIn + offset)
		if err != nil || p.PreviousPartition >= offset {
			break
		}
		if len(chain) == 0 && !isFooter(p) {
			break
		}
		chain = append(chain, p)
		offset = p.PreviousPartition
		hasClosedCopy := p.HeaderByteCount > 0 && p.Closed
		if offset == 0 || hasClosedCopy {
			slices.Reverse(chain)
			return chain, nil
		}
	}
	return r.Partitions()
}

// packets is [klv.Scan] without the unknown length, which MXF does not allow.
func packets(src imf.Source, from, to int64) iter.Seq2[klv.Packet, error] {
	return func(yield func(klv.Packet, error) bool) {
		for p, err := range klv.Scan(src, from, to) {
			if p.OpenEnded {
				place := imf.Place{File: src.Name, Offset: p.Offset}
				err = place.Failf("%w: a packet has the unknown length, which MXF does not allow", klv.ErrMalformed).
					Advise("%s", rule.MXFPacket.Advice)
			}
			if !yield(p, err) || err != nil {
				return
			}
		}
	}
}
