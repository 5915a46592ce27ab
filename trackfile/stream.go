package trackfile

import (
	"cmp"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

func (f *file) at(offset int64) imf.Place { return imf.Place{File: f.src.Name, Offset: offset} }

// essenceData gives the set that says in which streams the essence lies.
func (f *file) essenceData() *mxf.Set {
	for _, s := range f.storage.Children("EssenceDataObjects") {
		if getUMID(s, "LinkedPackageID") == getUMID(f.filePackage, "PackageID") {
			return s
		}
	}
	return nil
}

// essenceSID gives the stream of the document, or 0.
func (f *file) essenceSID() uint32 {
	if sid := getInt(f.essenceData(), "EssenceStreamID"); sid != 0 {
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

// findPayloads sets r's document, and the Size and Open of its resources. They are
// found by their stream ids; the index is not needed.
func (f *file) findPayloads(r *Reader) error {
	essence := f.essenceSID()
	document, err := f.findDocument(essence)
	if err != nil {
		return err
	}
	if document != nil {
		r.document = document.source(f.src.Name + " (document)")
	}
	return f.findResources(r, essence)
}

func (f *file) findResources(r *Reader, essence uint32) error {
	streams := map[uint32][]*mxf.Partition{}
	for i, p := range f.partitions {
		if isGenericStream(p) {
			streams[p.BodySID] = append(streams[p.BodySID], &f.partitions[i])
		}
	}
	indexStream := uint32(getInt(f.essenceData(), "IndexStreamID"))
	claimed := map[uint32]bool{0: true, essence: true, indexStream: true}
	for i, sub := range f.subDescriptors() {
		res := &r.Resources[i]
		sid := uint32(getInt(sub, propStreamID))
		switch {
		case !sub.Get(propStreamID).Exists():
			f.reportFatal(rule.TrackProperty.At(sub.Place(), "%s has no %s", resourceLabel(res.ID), propStreamID))
		case claimed[sid]:
			f.reportFatal(rule.TrackStreamShared.At(sub.Place(), "%s has the stream id %d, which is 0 or in use",
				resourceLabel(res.ID), sid))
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
		claimed[uint32(getInt(s, "GenericStreamID"))] = true // text-based metadata of RP 2057
	}
	for _, p := range f.partitions {
		if isGenericStream(p) && !claimed[p.BodySID] && f.otherDescriptors == 0 {
			claimed[p.BodySID] = true
			f.report(rule.TrackStreamUndescribed.At(f.at(p.Offset),
				"no sub-descriptor describes generic stream %d, so it is not read", p.BodySID))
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
	bestRank := 0
	wanted := getInt(f.track, "EssenceTrackNumber")
	for p, err := range f.Stream(sid) {
		if err != nil {
			return best, err
		}
		if rank := rankKey(p.Key, wanted); rank > bestRank {
			best = p.Key
			bestRank = rank
		}
	}
	return best, nil
}

// rankKey ranks a key as a candidate for the document's. Zero means that it is none.
func rankKey(key klv.UL, wantedNumber int64) int {
	// The last four bytes of a key are its item type, count, element type and number.
	isElement := sharesPrefix(key, essenceKey, 12)
	isData := sharesPrefix(key, essenceKey, 13)
	isEvents := isData && key[14] == essenceKey[14]
	hasNumber := trackNumber(key) == wantedNumber
	switch {
	case isEvents && hasNumber:
		return 4
	case isEvents:
		return 3
	case isElement && hasNumber:
		return 2
	case isData || key.Matches(encryptedKey):
		return 1
	}
	return 0
}

// findDocument returns nil, and reports why, if the stream has no readable document.
func (f *file) findDocument(sid uint32) (*joined, error) {
	key, err := f.documentKey(sid)
	switch {
	case err != nil:
		return nil, err
	case key.Matches(encryptedKey):
		f.reportFatal(rule.TrackDocumentMissing.At(f.at(0), "the document is encrypted"))
		return nil, nil
	case key == klv.UL{} || sid == 0:
		f.reportFatal(rule.TrackDocumentMissing.At(f.at(0), "essence stream %d holds no Timed Events document", sid))
		return nil, nil
	}
	document := &joined{data: f.src.Data}
	packets := 0
	var at imf.Place // of the document's first packet
	for p, err := range f.Stream(sid) {
		if err != nil {
			return nil, err
		}
		packets++
		if !normalKey(p.Key).Matches(normalKey(key)) {
			continue
		}
		at = cmp.Or(at, f.at(p.Offset))
		if err := document.add(p, at); err != nil {
			return nil, err
		}
	}
	if document.size == 0 {
		f.reportFatal(rule.TrackDocumentMissing.At(at, "the document is empty"))
		return nil, nil
	}
	if packets > 1 {
		f.report(rule.TrackDocumentSplit.At(at,
			"the essence stream has %d packets, of which %d are read as the document", packets, len(document.pieces)))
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
	n := getInt(f.track, "EssenceTrackNumber")
	if f.track != nil && n != trackNumber(key) {
		f.report(rule.TrackNumber.At(f.track.Place(), "the track number is %08x, but the essence key ends in %08x",
			n, trackNumber(key)))
	}
}

// findResource sets Size and Open, or reports why the resource cannot be read.
func (f *file) findResource(res *imf.Resource, sid uint32, partitions []*mxf.Partition, described imf.Place) error {
	name := resourceLabel(res.ID)
	s, err := f.readGenericStream(sid, partitions)
	if err != nil {
		return err
	}
	at := f.at(s.first.Offset)
	switch {
	case s.packets == 0:
		f.reportFatal(rule.TrackStreamMissing.At(described, "the file does not hold generic stream %d, the bytes of %s",
			sid, name))
		return nil
	case slices.ContainsFunc(s.copies, func(c *joined) bool { return c.size != s.copies[0].size }):
		f.reportFatal(rule.TrackStreamSplit.At(at, "%s begins %d times, with different sizes", name, len(s.copies)))
		return nil
	case s.packets > 1 || len(partitions) > 1:
		f.report(rule.TrackStreamSplit.At(at, "%s is %d packets in %d partitions", name, s.packets, len(partitions)))
	}
	if !s.first.Key.Matches(streamKey) {
		f.report(rule.TrackStreamKey.At(at, "%s has the key %s, not %s", name, s.first.Key, streamKey))
	}
	src := s.copies[0].source(name)
	res.Size = src.Size
	res.Open = func() (io.ReadCloser, error) { return io.NopCloser(src.Reader()), nil }
	return nil
}

// A genericStream holds a resource once, or repeats it.
type genericStream struct {
	copies  []*joined
	first   klv.Packet
	packets int // in all the copies
}

// readGenericStream joins the packets of a stream. A partition whose BodyOffset
// is 0 begins a repetition of it (ST 410).
func (f *file) readGenericStream(sid uint32, partitions []*mxf.Partition) (genericStream, error) {
	var s genericStream
	if len(partitions) == 0 {
		return s, nil
	}
	for p, err := range f.Stream(sid) {
		if err != nil {
			return s, err
		}
		beginsCopy := s.packets == 0
		// Look at the partitions that have begun since the last packet.
		for len(partitions) > 0 && partitions[0].Offset < p.Offset {
			beginsCopy = beginsCopy || partitions[0].BodyOffset == 0
			partitions = partitions[1:]
		}
		if beginsCopy {
			s.copies = append(s.copies, &joined{data: f.src.Data})
		}
		s.first = cmp.Or(s.first, p)
		s.packets++
		if err := s.copies[len(s.copies)-1].add(p, f.at(p.Offset)); err != nil {
			return s, err
		}
	}
	return s, nil
}
