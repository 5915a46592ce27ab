package mxf

import (
	"encoding/binary"
	"fmt"

	"github.com/imf-tev/imf-tev/imf/klv"
)

// A PartitionKind says where in a file a partition stands, and what for.
type PartitionKind string

const (
	HeaderPartition        PartitionKind = "header"
	BodyPartition          PartitionKind = "body"
	GenericStreamPartition PartitionKind = "generic stream" // ST 410
	FooterPartition        PartitionKind = "footer"
)

// A PartitionPack starts a partition. Its offsets count from the header
// partition, so they leave out any run-in.
type PartitionPack struct {
	Kind             PartitionKind
	Closed, Complete bool // a generic stream partition has neither

	MajorVersion, MinorVersion uint16
	KAGSize                    uint32
	ThisPartition              int64
	PreviousPartition          int64
	FooterPartition            int64 // zero if it was not known
	HeaderByteCount            int64
	IndexByteCount             int64
	IndexSID                   uint32
	BodyOffset                 int64
	BodySID                    uint32
	OperationalPattern         UL
	EssenceContainers          []UL
}

// A Partition is a pack, and its place in the file.
type Partition struct {
	PartitionPack
	Offset int64 // of the pack
	Start  int64 // of what follows the pack
	End    int64 // of the next pack, the RIP or the file; set by [Reader.Partitions] alone
}

// Byte 15 of the key of a partition pack.
const (
	statusOpenIncomplete   = 0x01
	statusClosedIncomplete = 0x02
	statusOpenComplete     = 0x03
	statusClosedComplete   = 0x04
	statusGenericStream    = 0x11
)

// fixedPackSize is the size of a partition pack up to its essence containers.
const fixedPackSize = 80

func (p PartitionPack) key() (UL, error) {
	var status byte
	switch {
	case p.Closed && p.Complete:
		status = statusClosedComplete
	case p.Closed:
		status = statusClosedIncomplete
	case p.Complete:
		status = statusOpenComplete
	default:
		status = statusOpenIncomplete
	}
	switch p.Kind {
	case HeaderPartition:
		return packKey(headerByte, status), nil
	case BodyPartition:
		return packKey(bodyByte, status), nil
	case GenericStreamPartition:
		return packKey(bodyByte, statusGenericStream), nil
	case FooterPartition:
		return packKey(footerByte, status), nil
	}
	return UL{}, fmt.Errorf("mxf: %q is not a kind of partition", p.Kind)
}

// AppendBinary appends the pack with its key and a 4-byte length.
func (p PartitionPack) AppendBinary(dst []byte) ([]byte, error) {
	key, err := p.key()
	if err != nil {
		return dst, err
	}
	be := binary.BigEndian
	size := fixedPackSize + batchHeader + 16*len(p.EssenceContainers)
	b := klv.AppendHeader(dst, key, int64(size), lengthSize)
	b = be.AppendUint16(b, p.MajorVersion)
	b = be.AppendUint16(b, p.MinorVersion)
	b = be.AppendUint32(b, p.KAGSize)
	b = be.AppendUint64(b, uint64(p.ThisPartition))
	b = be.AppendUint64(b, uint64(p.PreviousPartition))
	b = be.AppendUint64(b, uint64(p.FooterPartition))
	b = be.AppendUint64(b, uint64(p.HeaderByteCount))
	b = be.AppendUint64(b, uint64(p.IndexByteCount))
	b = be.AppendUint32(b, p.IndexSID)
	b = be.AppendUint64(b, uint64(p.BodyOffset))
	b = be.AppendUint32(b, p.BodySID)
	b = append(b, p.OperationalPattern[:]...)
	b = appendBatchHeader(b, len(p.EssenceContainers), 16)
	for _, label := range p.EssenceContainers {
		b = append(b, label[:]...)
	}
	return b, nil
}

// partitionKind reads the key of a partition pack.
func partitionKind(key UL) PartitionKind {
	switch {
	case key[13] == headerByte:
		return HeaderPartition
	case key[13] == footerByte:
		return FooterPartition
	case key[14] == statusGenericStream:
		return GenericStreamPartition
	}
	return BodyPartition
}

func (p *PartitionPack) decode(key UL, value []byte) error {
	if len(value) < fixedPackSize+batchHeader {
		return fmt.Errorf("a partition pack has %d bytes and needs %d", len(value), fixedPackSize+batchHeader)
	}
	f := fields(value)
	status := key[14]
	*p = PartitionPack{
		Kind:     partitionKind(key),
		Closed:   status == statusClosedIncomplete || status == statusClosedComplete,
		Complete: status == statusOpenComplete || status == statusClosedComplete,

		MajorVersion:       uint16(f.next(2)),
		MinorVersion:       uint16(f.next(2)),
		KAGSize:            uint32(f.next(4)),
		ThisPartition:      f.next(8),
		PreviousPartition:  f.next(8),
		FooterPartition:    f.next(8),
		HeaderByteCount:    f.next(8),
		IndexByteCount:     f.next(8),
		IndexSID:           uint32(f.next(4)),
		BodyOffset:         f.next(8),
		BodySID:            uint32(f.next(4)),
		OperationalPattern: UL(f.take(16)),
	}
	count := f.next(4)
	size := f.next(4)
	if count > 0 && (size != 16 || count > int64(len(f)/16)) {
		return fmt.Errorf("a partition pack lists %d essence containers of %d bytes in %d bytes", count, size, len(f))
	}
	for range count {
		p.EssenceContainers = append(p.EssenceContainers, UL(f.take(16)))
	}
	return nil
}

// fields hands out the members of a pack whose size has been checked.
type fields []byte

func (f *fields) take(n int) []byte {
	b := (*f)[:n]
	*f = (*f)[n:]
	return b
}

// next takes an integer of n bytes.
func (f *fields) next(n int) int64 { return int64(unsigned(string(f.take(n)))) }
