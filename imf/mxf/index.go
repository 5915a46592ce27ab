package mxf

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
)

// An IndexSegment is a part of an index table. It has static tags, and no need
// of a primer.
type IndexSegment struct {
	InstanceID        imf.ID
	EditRate          imf.Rate
	StartPosition     int64
	Duration          int64
	EditUnitByteCount uint32 // zero if edit units differ in size
	IndexSID, BodySID uint32
	SliceCount        uint8
	PosTableCount     uint8
	Deltas            []DeltaEntry
	Entries           []IndexEntry

	Offset int64 // in the file, if it came from [Reader.IndexSegments]
}

// A DeltaEntry locates an element within an edit unit.
type DeltaEntry struct {
	PosTableIndex int8
	Slice         uint8
	ElementDelta  uint32
}

// An IndexEntry locates an edit unit within its stream.
type IndexEntry struct {
	TemporalOffset int8
	KeyFrameOffset int8
	Flags          uint8
	StreamOffset   int64
	Rest           []byte // slice offsets and the position table
}

const (
	deltaEntrySize = 6
	indexEntrySize = 11 // without Rest
)

// AppendBinary appends the segment with its key and a 4-byte length. It leaves
// out empty arrays, and the optional items that some readers refuse.
func (x IndexSegment) AppendBinary(dst []byte) ([]byte, error) {
	s := NewSet("IndexTableSegment").
		Put(instanceID, UUID(x.InstanceID)).
		Put("IndexEditRate", Rational(x.EditRate)).
		Put("IndexStartPosition", Int(x.StartPosition)).
		Put("IndexDuration", Int(x.Duration)).
		Put("EditUnitByteCount", Int(int64(x.EditUnitByteCount))).
		Put("IndexStreamID", Int(int64(x.IndexSID))).
		Put("EssenceStreamID", Int(int64(x.BodySID))).
		Put("SliceCount", Int(int64(x.SliceCount))).
		Put("PositionTableCount", Int(int64(x.PosTableCount)))
	if len(x.Deltas) > 0 {
		b := appendBatchHeader(nil, len(x.Deltas), deltaEntrySize)
		for _, d := range x.Deltas {
			b = append(b, byte(d.PosTableIndex), d.Slice)
			b = binary.BigEndian.AppendUint32(b, d.ElementDelta)
		}
		s.Put("DeltaEntryArray", Bytes(b))
	}
	if len(x.Entries) > 0 {
		rest := 4*int(x.SliceCount) + 8*int(x.PosTableCount)
		b := appendBatchHeader(nil, len(x.Entries), indexEntrySize+rest)
		for _, e := range x.Entries {
			if len(e.Rest) != rest {
				return dst, fmt.Errorf("mxf: an index entry has %d bytes of slices and positions, not %d",
					len(e.Rest), rest)
			}
			b = append(b, byte(e.TemporalOffset), byte(e.KeyFrameOffset), e.Flags)
			b = binary.BigEndian.AppendUint64(b, uint64(e.StreamOffset))
			b = append(b, e.Rest...)
		}
		s.Put("IndexEntryArray", Bytes(b))
	}
	if s.Err() != nil {
		return dst, s.Err()
	}
	var body []byte
	for p, v := range s.All() {
		if len(v.data) > math.MaxUint16 {
			return dst, imf.Failf("mxf: %s is %w", p, errTooLong).Advise("use several segments")
		}
		body = binary.BigEndian.AppendUint16(body, p.tag)
		body = binary.BigEndian.AppendUint16(body, uint16(len(v.data)))
		body = append(body, v.data...)
	}
	dst = klv.AppendHeader(dst, indexKey(), int64(len(body)), lengthSize)
	return append(dst, body...), nil
}

// decode skips the items that IndexSegment has no field for.
func (x *IndexSegment) decode(key UL, value []byte) error {
	s := NewSet("IndexTableSegment")
	for it, err := range klv.Items(key, value) {
		if err != nil {
			return fmt.Errorf("an index segment is damaged (%v)", err)
		}
		if p := standard().tags[uint16(it.Tag)]; p != nil && s.Class.Property(p.Symbol) != nil {
			s.PutProperty(p, Bytes(it.Value))
		}
	}
	if s.Err() != nil {
		return s.Err()
	}
	number := func(symbol string) int64 {
		n, _ := s.Get(symbol).Int()
		return n
	}
	*x = IndexSegment{
		InstanceID:        s.ID(),
		StartPosition:     number("IndexStartPosition"),
		Duration:          number("IndexDuration"),
		EditUnitByteCount: uint32(number("EditUnitByteCount")),
		IndexSID:          uint32(number("IndexStreamID")),
		BodySID:           uint32(number("EssenceStreamID")),
		SliceCount:        uint8(number("SliceCount")),
		PosTableCount:     uint8(number("PositionTableCount")),
	}
	x.EditRate, _ = s.Get("IndexEditRate").Rational()
	return x.decodeArrays(s.Get("DeltaEntryArray").data, s.Get("IndexEntryArray").data)
}

func (x *IndexSegment) decodeArrays(deltaArray, entryArray string) error {
	deltas, deltaSize, _ := batch(deltaArray, 0)
	entries, entrySize, _ := batch(entryArray, 0)
	shortDeltas := deltas != "" && deltaSize < deltaEntrySize
	shortEntries := entries != "" && entrySize < indexEntrySize
	if shortDeltas || shortEntries {
		return fmt.Errorf("an index segment has delta entries of %d bytes and index entries of %d, which is too few",
			deltaSize, entrySize)
	}
	for all := fields(deltas); len(all) > 0; {
		f := fields(all.take(deltaSize))
		x.Deltas = append(x.Deltas, f.deltaEntry())
	}
	for all := fields(entries); len(all) > 0; {
		f := fields(all.take(entrySize))
		e := f.indexEntry()
		if len(f) > 0 {
			e.Rest = slices.Clip(f)
		}
		x.Entries = append(x.Entries, e)
	}
	return nil
}

func (f *fields) deltaEntry() DeltaEntry {
	return DeltaEntry{
		PosTableIndex: int8(f.next(1)),
		Slice:         uint8(f.next(1)),
		ElementDelta:  uint32(f.next(4)),
	}
}

func (f *fields) indexEntry() IndexEntry {
	return IndexEntry{
		TemporalOffset: int8(f.next(1)),
		KeyFrameOffset: int8(f.next(1)),
		Flags:          uint8(f.next(1)),
		StreamOffset:   f.next(8),
	}
}
