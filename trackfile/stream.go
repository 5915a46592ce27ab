package trackfile

import (
	"cmp"
	"io"
	"slices"
	"sort"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// maxPieces bounds the packets that one payload is joined from. The standard
// allows one.
const maxPieces = 1 << 16

func (f *file) at(offset int64) imf.Place { return imf.Place{File: f.src.Name, Offset: offset} }

// essenceData gives the set that says in which streams the essence lies.
func (f *file) essenceData() *mxf.Set {
	for _, s := range f.storage.Children("EssenceDataObjects") {
		if umid(s, "LinkedPackageID") == umid(f.filePackage, "PackageID") {
			return s
		}
	}
	return nil
}

// essenceSID gives the stream of the document, or 0.
func (f *file) essenceSID() uint32 {
	if sid := number(f.essenceData(), "EssenceStreamID"); sid != 0 {
		return uint32(sid)
	}
	var only uint32
	for _, p := range f.partitions {
		if p.BodySID != 0 && !isGenericStream(p) {
			if only != 0 && only != p.BodySID {
				return 0
			}
			only = p.BodySID
		}
	}
	return only
}

func isGenericStream(p mxf.Partition) bool { return p.Kind == mxf.GenericStreamPartition }

// findPayloads gives r its document and the bytes of its resources. They are
// found by stream, as the index adds nothing.
func (f *file) findPayloads(r *Reader) error {
	essence := f.essenceSID()
	document, err := f.findDocument(essence)
	if err != nil {
		return err
	}
	if document != nil {
		r.document = document.source(f.src.Name + " (document)")
	}
	streams := map[uint32][]*mxf.Partition{}
	for i, p := range f.partitions {
		if isGenericStream(p) {
			streams[p.BodySID] = append(streams[p.BodySID], &f.partitions[i])
		}
	}
	claimed := map[uint32]bool{0: true, essence: true, uint32(number(f.essenceData(), "IndexStreamID")): true}
	for i, sub := range f.subDescriptors() {
		res, sid := &r.Resources[i], uint32(number(sub, propStreamID))
		switch {
		case !sub.Get(propStreamID).Exists():
			f.lost(rule.TrackProperty.At(sub.Place(), "%s has no %s", resourceLabel(res.ID), propStreamID))
		case claimed[sid]:
			f.lost(rule.TrackStreamShared.At(sub.Place(), "%s has the stream id %d, which is 0 or in use", resourceLabel(res.ID), sid))
		default:
			if err := f.findResource(res, sid, streams[sid], sub.Place()); err != nil {
				return err
			}
		}
		claimed[sid] = true
	}
	f.reportUnclaimed(claimed)
	return nil
}

func (f *file) reportUnclaimed(claimed map[uint32]bool) {
	for _, s := range f.Sets {
		claimed[uint32(number(s, "GenericStreamID"))] = true // text-based metadata of RP 2057
	}
	for _, p := range f.partitions {
		if isGenericStream(p) && !claimed[p.BodySID] && f.others == 0 {
			claimed[p.BodySID] = true
			f.report(rule.TrackStreamUndescribed.At(f.at(p.Offset), "no sub-descriptor describes generic stream %d, so it is not read", p.BodySID))
		}
	}
}

// normalKey reads a final 00 as 01, as 8.2 demands.
func normalKey(key klv.UL) klv.UL {
	key[15] = max(key[15], 1)
	return key
}

// documentKey chooses among the keys of the essence stream: a Timed Events
// element with the track's number, else any such, else any essence element.
func (f *file) documentKey(sid uint32) (best klv.UL, err error) {
	bestRank, wanted := 0, number(f.track, "EssenceTrackNumber")
	for p, err := range f.Stream(sid) {
		if err != nil {
			return best, err
		}
		events := sharesPrefix(p.Key, essenceKey, 13) && p.Key[14] == essenceKey[14]
		rank := 0
		switch {
		case events && trackNumber(p.Key) == wanted:
			rank = 4
		case events:
			rank = 3
		case sharesPrefix(p.Key, essenceKey, 12) && trackNumber(p.Key) == wanted:
			rank = 2
		case sharesPrefix(p.Key, essenceKey, 13) || p.Key.Matches(encryptedKey):
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = p.Key, rank
		}
	}
	return best, nil
}

// findDocument returns nil if the document is lost.
func (f *file) findDocument(sid uint32) (*joined, error) {
	key, err := f.documentKey(sid)
	switch {
	case err != nil:
		return nil, err
	case key.Matches(encryptedKey):
		f.lost(rule.TrackDocumentMissing.At(f.at(0), "the document is encrypted"))
		return nil, nil
	case key == klv.UL{} || sid == 0:
		f.lost(rule.TrackDocumentMissing.At(f.at(0), "essence stream %d holds no Timed Events document", sid))
		return nil, nil
	}
	document, packets := &joined{data: f.src.Data}, 0
	var at imf.Place
	for p, err := range f.Stream(sid) {
		if packets++; err == nil && normalKey(p.Key).Matches(normalKey(key)) {
			at = cmp.Or(at, f.at(p.Offset))
			err = document.add(p, at)
		}
		if err != nil {
			return nil, err
		}
	}
	if document.size == 0 {
		f.lost(rule.TrackDocumentMissing.At(at, "the document is empty"))
		return nil, nil
	}
	if packets > 1 {
		f.report(rule.TrackDocumentSplit.At(at, "the essence stream has %d packets, of which %d are read as the document", packets, len(document.pieces)))
	}
	f.reportKey(key, at)
	return document, nil
}

func (f *file) reportKey(key klv.UL, at imf.Place) {
	switch {
	case !normalKey(key).Matches(essenceKey):
		f.report(rule.TrackEssenceKey.At(at, "the essence key is %s, not %s", key, essenceKey))
	case key[15] == 0:
		f.report(rule.TrackEssenceKeyZero.At(at, "the essence key ends in 00, not 01"))
	}
	if n := number(f.track, "EssenceTrackNumber"); f.track != nil && n != trackNumber(key) {
		f.report(rule.TrackNumber.At(f.track.Place(), "the track number is %08x, but the essence key ends in %08x", n, trackNumber(key)))
	}
}

// findResource sets Size and Open, unless the resource is lost.
func (f *file) findResource(res *imf.Resource, sid uint32, partitions []*mxf.Partition, described imf.Place) error {
	name := resourceLabel(res.ID)
	copies, first, packets, err := f.readCopies(sid, partitions)
	switch {
	case err != nil:
		return err
	case packets == 0:
		f.lost(rule.TrackStreamMissing.At(described, "the file does not hold generic stream %d, the bytes of %s", sid, name))
		return nil
	case slices.ContainsFunc(copies, func(c *joined) bool { return c.size != copies[0].size }):
		f.lost(rule.TrackStreamSplit.At(f.at(first.Offset), "%s begins %d times, with different sizes", name, len(copies)))
		return nil
	case packets > 1 || len(partitions) > 1:
		f.report(rule.TrackStreamSplit.At(f.at(first.Offset), "%s is %d packets in %d partitions", name, packets, len(partitions)))
	}
	if !first.Key.Matches(streamKey) {
		f.report(rule.TrackStreamKey.At(f.at(first.Offset), "%s has the key %s, not %s", name, first.Key, streamKey))
	}
	src := copies[0].source(name)
	res.Size, res.Open = src.Size, func() (io.ReadCloser, error) { return io.NopCloser(src.Reader()), nil }
	return nil
}

// readCopies joins the packets of a generic stream. A partition whose BodyOffset
// is 0 begins a repetition of the stream (ST 410).
func (f *file) readCopies(sid uint32, partitions []*mxf.Partition) (copies []*joined, first klv.Packet, packets int, err error) {
	if len(partitions) == 0 {
		return nil, first, 0, nil
	}
	for p, err := range f.Stream(sid) {
		if err != nil {
			return nil, first, 0, err
		}
		begins := packets == 0
		for ; len(partitions) > 0 && partitions[0].Offset < p.Offset; partitions = partitions[1:] {
			begins = begins || partitions[0].BodyOffset == 0
		}
		if begins {
			copies = append(copies, &joined{data: f.src.Data})
		}
		first, packets = cmp.Or(first, p), packets+1
		if err := copies[len(copies)-1].add(p, f.at(p.Offset)); err != nil {
			return nil, first, 0, err
		}
	}
	return copies, first, packets, nil
}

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
	j.pieces = append(j.pieces, piece{p.ValueOffset, j.size, j.size + p.Length})
	j.size += p.Length
	return nil
}

func (j *joined) source(name string) imf.Source { return imf.Source{Name: name, Data: j, Size: j.size} }

func (j *joined) ReadAt(p []byte, off int64) (n int, err error) {
	i := sort.Search(len(j.pieces), func(i int) bool { return j.pieces[i].end > off })
	for ; n < len(p); i++ {
		if i == len(j.pieces) || off < 0 {
			return n, io.EOF
		}
		piece := j.pieces[i]
		part := p[n:][:min(int64(len(p)-n), piece.end-off)]
		got, err := j.data.ReadAt(part, piece.offset+off-piece.start)
		if n, off = n+got, off+int64(got); got < len(part) {
			if err == io.EOF {
				err = errShrunk
			}
			return n, err
		}
	}
	return n, nil
}

var errShrunk = imf.Failf("the track file was cut short while it was read").Advise("try again when nothing is writing to it")
