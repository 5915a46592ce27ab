package mxf

import (
	"errors"
	"iter"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A layout is what a walk over every key of a file finds.
type layout struct {
	partitions []Partition
	streams    map[uint32][]int // indexes of partitions, by BodySID
	tail       int64            // where the footer partition ends
	oddKeys    rule.Tally
	err        error
}

// Partitions returns every partition, in a slice that must not be changed. The
// first call reads each key and length of the file, and trusts none of its
// offsets. If the file is damaged it returns those found and an error, which
// wraps [klv.ErrTruncated] if the file is cut or has no footer. What follows the
// footer, the RIP included, does not matter.
func (r *Reader) Partitions() ([]Partition, error) {
	l := r.layout()
	return l.partitions, l.err
}

// readLayout walks every key of the file.
func (r *Reader) readLayout() *layout {
	l := &layout{streams: map[uint32][]int{}}
	var last *Partition
	for p, err := range packets(r.src, r.RunIn, r.src.Size) {
		inFooter := last != nil && isFooter(*last)
		if inFooter && isPastFooter(*last, p, err) {
			break
		}
		if err == nil && isPartition(p.Key) {
			last, err = l.add(r, p)
		}
		if err != nil {
			l.err = err
			return l
		}
		if err := p.Key.CheckKey(); err != nil {
			l.oddKeys.Add(rule.MXFKey, r.at(p.Offset), "%v", err)
		}
		last.End = p.End()
		l.tail = p.End()
	}
	hasFooter := slices.ContainsFunc(l.partitions, isFooter)
	lastIsCut := hasFooter && l.tail == r.src.Size && countsReachPast(*last, l.tail)
	if !hasFooter || lastIsCut {
		l.err = noFooter(r.at(r.src.Size))
	}
	return l
}

func isFooter(p Partition) bool { return p.Kind == FooterPartition }

func noFooter(p imf.Place) error {
	return faultAt(rule.MXFTruncated, p, "%w: the file ends without a whole footer partition", klv.ErrTruncated)
}

// countsReachPast reports whether a partition's byte counts reach past an offset.
func countsReachPast(p Partition, offset int64) bool {
	size := offset - p.Start
	return p.HeaderByteCount > size || p.IndexByteCount > size-max(p.HeaderByteCount, 0)
}

// isPastFooter reports whether a packet, or the damage in its place, is past the
// end of the footer partition.
func isPastFooter(footer Partition, p klv.Packet, err error) bool {
	if isRIP(p.Key) {
		return true
	}
	return isDamage(err) && !countsReachPast(footer, p.Offset)
}

func (l *layout) add(r *Reader, pack klv.Packet) (*Partition, error) {
	if len(l.partitions) == maxPartitions {
		return nil, overLimit(r.at(pack.Offset), "the number of partitions", maxPartitions)
	}
	p, err := r.readPartitionPack(pack)
	if err != nil {
		return nil, err
	}
	l.streams[p.BodySID] = append(l.streams[p.BodySID], len(l.partitions))
	l.partitions = append(l.partitions, p)
	return &l.partitions[len(l.partitions)-1], nil
}

func (r *Reader) partitionAt(offset int64) (Partition, error) {
	for p, err := range packets(r.src, offset, r.src.Size) {
		if err != nil {
			return Partition{}, err
		}
		if isPartition(p.Key) {
			return r.readPartitionPack(p)
		}
		break
	}
	return Partition{}, errors.New("mxf: no partition starts there")
}

func (r *Reader) readPartitionPack(pack klv.Packet) (Partition, error) {
	p := Partition{Offset: pack.Offset, Start: pack.End()}
	value, err := source.NewWindow(r.src, 0).At(pack.ValueOffset, min(pack.Length, maxPackSize))
	if err != nil {
		return p, err
	}
	if err := p.decode(pack.Key, value); err != nil {
		return p, faultAt(rule.MXFPartitionPack, r.at(pack.Offset), "%w", err)
	}
	return p, nil
}

// Packets yields everything in a partition after its pack, fill included.
func (r *Reader) Packets(p Partition) iter.Seq2[klv.Packet, error] {
	return func(yield func(klv.Packet, error) bool) {
		if p.End == 0 {
			p.End = r.src.Size
		}
		for packet, err := range packets(r.src, p.Start, p.End) {
			if isPartition(packet.Key) || isRIP(packet.Key) {
				return
			}
			if !yield(packet, err) {
				return
			}
		}
	}
}

// Stream yields the packets of the essence container or generic stream with a
// BodySID, without fill. If [Reader.Partitions] fails, the last thing it yields
// is that error, since more of the stream may be lost.
func (r *Reader) Stream(bodySID uint32) iter.Seq2[klv.Packet, error] {
	return func(yield func(klv.Packet, error) bool) {
		l := r.layout()
		for _, i := range l.streams[bodySID] {
			header := headerExtent{count: l.partitions[i].HeaderByteCount}
			for p, err := range r.Packets(l.partitions[i]) {
				inHeader := header.covers(p) && !isEssence(p.Key)
				isStructure := inHeader || isMetadata(p.Key) || isIndex(p.Key) || p.Key.IsFill()
				if err == nil && (isStructure || bodySID == 0) { // BodySID 0 means no stream
					continue
				}
				if !yield(p, err) || err != nil {
					return
				}
			}
		}
		if l.err != nil {
			yield(klv.Packet{}, l.err)
		}
	}
}

// IndexSegments yields the index segments in a partition. It stops after an
// error.
func (r *Reader) IndexSegments(part Partition) iter.Seq2[IndexSegment, error] {
	return func(yield func(IndexSegment, error) bool) {
		for p, err := range r.Packets(part) {
			var x IndexSegment
			if err == nil {
				if !isIndex(p.Key) {
					continue
				}
				x, err = r.indexSegment(p)
			}
			if !yield(x, err) || err != nil {
				return
			}
		}
	}
}

func (r *Reader) indexSegment(p klv.Packet) (x IndexSegment, err error) {
	if p.Length > maxSetSize {
		return x, overLimit(r.at(p.Offset), "the size of an index segment in bytes", maxSetSize)
	}
	value, err := source.NewWindow(r.src, 0).At(p.ValueOffset, p.Length)
	if err != nil {
		return x, err
	}
	if err := x.decode(p.Key, value); err != nil {
		return x, faultAt(rule.MXFIndex, r.at(p.Offset), "%w", err)
	}
	x.Offset = p.Offset
	return x, nil
}
