package trackfile

import (
	"errors"
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

const (
	// headerFill is the size of the fill packet that ends the header metadata, which
	// leaves room for edits in place. ST 2067-5 asks for at least minHeaderFill.
	headerFill    = 16 << 10
	minHeaderFill = 8 << 10

	lengthSize   = 4    // the BER length that ST 377-1 recommends
	randomAccess = 0x80 // a flag of an index entry
)

// A part is a partition to be written.
type part struct {
	pack    mxf.PartitionPack
	data    []byte // what follows the pack, up to the payload
	payload int64  // how many bytes the Writer's caller supplies after that
}

// newIndex returns the one segment of 8.4, which points at the document.
func newIndex(rate imf.Rate, id imf.ID) mxf.IndexSegment {
	return mxf.IndexSegment{
		InstanceID: id,
		EditRate:   rate,
		Duration:   1,
		IndexSID:   indexSID,
		BodySID:    essenceSID,
		Entries:    []mxf.IndexEntry{{Flags: randomAccess}},
	}
}

// newParts returns the partitions of a track file in the order that most
// readers take: header, essence, index, generic streams, footer.
func newParts(h Header, metadata []byte, indexID imf.ID) ([]part, error) {
	index, err := newIndex(h.EditRate, indexID).AppendBinary(nil)
	if err != nil {
		return nil, err
	}
	metadata = klv.AppendFill(metadata, headerFill)
	headerPack := mxf.PartitionPack{Kind: mxf.HeaderPartition, HeaderByteCount: int64(len(metadata))}
	indexPack := mxf.PartitionPack{Kind: mxf.BodyPartition, IndexSID: indexSID, IndexByteCount: int64(len(index))}
	parts := []part{
		{pack: headerPack, data: metadata},
		payloadPart(mxf.BodyPartition, essenceSID, essenceKey, h.DocumentSize),
		{pack: indexPack, data: index},
	}
	parts = slices.Grow(parts, len(h.Resources)+1)
	for i, res := range h.Resources {
		parts = append(parts, payloadPart(mxf.GenericStreamPartition, firstStreamSID+i, streamKey, res.Size))
	}
	parts = append(parts, part{pack: mxf.PartitionPack{Kind: mxf.FooterPartition}})

	containers := []klv.UL{containerLabel}
	for i := range parts {
		p := &parts[i].pack
		p.Closed = true
		p.Complete = true
		p.MajorVersion, p.MinorVersion = 1, 3
		p.KAGSize = 1
		p.OperationalPattern = op1a
		p.EssenceContainers = containers
	}
	return parts, nil
}

// payloadPart returns a partition that holds one packet of size bytes.
func payloadPart(kind mxf.PartitionKind, sid int, key klv.UL, size int64) part {
	return part{
		pack:    mxf.PartitionPack{Kind: kind, BodySID: uint32(sid)},
		data:    klv.AppendHeader(nil, key, size, lengthSize),
		payload: size,
	}
}

// assignOffsets gives every pack its offsets and ends the last part with the RIP.
// As all sizes are known beforehand, even the header can point to the footer
// without a seek. It returns the size of the file.
func assignOffsets(parts []part) (size int64, err error) {
	var rip mxf.RIP
	var previous int64
	var pack []byte
	for i := range parts {
		p := &parts[i]
		p.pack.ThisPartition = size
		p.pack.PreviousPartition = previous
		previous = size
		rip = append(rip, mxf.RIPEntry{BodySID: p.pack.BodySID, Offset: size})
		pack, err = p.pack.AppendBinary(pack[:0])
		if err != nil {
			return 0, err
		}
		size += int64(len(pack) + len(p.data))
		if p.payload > math.MaxInt64/2-size {
			return 0, errors.New("the sizes add up to more than a file can hold")
		}
		size += p.payload
	}
	footer := &parts[len(parts)-1]
	for i := range parts {
		parts[i].pack.FooterPartition = footer.pack.ThisPartition
	}
	end, err := rip.AppendBinary(nil)
	if err != nil {
		return 0, err
	}
	footer.data = append(footer.data, end...)
	return size + int64(len(end)), nil
}
