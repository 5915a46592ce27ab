package trackfile

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// checkLayout checks the partitions and the index.
func (f *file) checkLayout(rate imf.Rate) error {
	if !f.Header.Closed || !f.Header.Complete {
		f.report(rule.TrackHeaderOpen.At(f.at(f.Header.Offset), "the header partition is not closed and complete"))
	}
	for _, p := range f.partitions {
		if p.KAGSize != 1 {
			f.report(rule.TrackKAG.At(f.at(p.Offset), "the KAGSize is %d, not 1", p.KAGSize))
			break
		}
	}
	for _, p := range f.partitions {
		f.checkPack(p)
		if err := f.checkFill(p); err != nil {
			return err
		}
	}
	f.checkRIP()
	f.checkStreamPacks()
	f.checkStreamOrder()
	f.checkIndex(rate)
	return nil
}

func (f *file) checkRIP() {
	rip, ok := f.RIP()
	if !ok {
		f.report(rule.TrackRIP.At(f.at(f.src.Size), "there is no Random Index Pack after the footer"))
		return
	}
	listed := map[mxf.RIPEntry]bool{}
	for _, e := range rip {
		listed[e] = true
	}
	for _, p := range f.partitions {
		entry := mxf.RIPEntry{BodySID: p.BodySID, Offset: p.Offset - f.RunIn}
		if isGenericStream(p) && !listed[entry] {
			f.report(rule.TrackRIP.At(f.at(p.Offset), "the Random Index Pack does not list generic stream %d",
				p.BodySID))
		}
	}
}

func (f *file) checkStreamPacks() {
	seen := map[uint32]bool{}
	for _, p := range filter(f.partitions, isGenericStream) {
		at := f.at(p.Offset)
		startsMidStream := p.BodyOffset != 0 && !seen[p.BodySID]
		if p.IndexSID != 0 || startsMidStream {
			f.report(rule.TrackStreamPack.At(at, "generic stream %d has BodyOffset %d and IndexSID %d",
				p.BodySID, p.BodyOffset, p.IndexSID))
		} else if !p.OperationalPattern.Matches(f.Header.OperationalPattern) || f.dropsLabel(p) {
			f.report(rule.TrackStreamPack.At(at, "generic stream %d has other labels than the header partition",
				p.BodySID))
		}
		seen[p.BodySID] = true
	}
}

// dropsLabel reports whether p lacks the container label that the header has.
func (f *file) dropsLabel(p mxf.Partition) bool {
	return hasContainerLabel(f.Header.EssenceContainers) && !hasContainerLabel(p.EssenceContainers)
}

func (f *file) checkPack(p mxf.Partition) {
	at := f.at(p.Offset)
	hasMetadata := p.HeaderByteCount > 0
	hasIndex := p.IndexByteCount > 0
	hasEssence := p.BodySID != 0
	if (hasMetadata && hasIndex) || (hasMetadata && hasEssence) || (hasIndex && hasEssence) {
		f.report(rule.TrackPartitionShared.At(at,
			"this partition has %d bytes of header metadata, %d of index, and BodySID %d",
			p.HeaderByteCount, p.IndexByteCount, p.BodySID))
	}
	if p.Closed && f.dropsLabel(p) {
		f.report(rule.TrackContainerLabel.At(at, "this partition pack does not list the essence container %s",
			containerLabel))
	}
}

// checkFill checks that no fill follows a partition's pack, and that the header
// metadata ends with enough of it.
func (f *file) checkFill(p mxf.Partition) error {
	var last klv.Packet
	for packet, err := range f.Packets(p) {
		if err != nil {
			return err
		}
		isFirst := last == klv.Packet{}
		if isFirst && packet.Key.IsFill() {
			f.reportFillAfterPack(p, packet)
		}
		if p.Kind != mxf.HeaderPartition {
			return nil
		}
		pastMetadata := packet.End() > p.Start+p.HeaderByteCount
		if !isFirst && pastMetadata && p.BodySID != 0 {
			break // the essence, which is reported elsewhere
		}
		last = packet
	}
	endsWithFill := last.Key.IsFill() && last.End()-last.Offset >= minHeaderFill
	if p.Kind == mxf.HeaderPartition && !endsWithFill {
		f.report(rule.TrackHeaderFill.At(f.at(last.Offset), "the header metadata does not end with %d bytes of fill",
			minHeaderFill))
	}
	return nil
}

func (f *file) reportFillAfterPack(p mxf.Partition, fill klv.Packet) {
	at := f.at(fill.Offset)
	if isGenericStream(p) {
		f.report(rule.TrackStreamFill.At(at, "fill follows the pack of generic stream %d", p.BodySID))
	} else {
		f.report(rule.TrackPackFill.At(at, "fill follows the partition pack"))
	}
}

func (f *file) checkStreamOrder() {
	first := slices.IndexFunc(f.partitions, isGenericStream)
	if first < 0 {
		return
	}
	for i := first + 1; i < len(f.partitions); i++ {
		p := f.partitions[i]
		if isGenericStream(p) && !isGenericStream(f.partitions[i-1]) {
			f.report(rule.TrackStreamsApart.At(f.at(p.Offset), "generic stream %d is apart from those before it",
				p.BodySID))
			return
		}
	}
	isBody := func(p mxf.Partition) bool { return p.Kind == mxf.BodyPartition }
	if slices.ContainsFunc(f.partitions[first:], isBody) {
		f.report(rule.TrackStreamsEarly.At(f.at(f.partitions[first].Offset),
			"the generic streams come before the essence or the index"))
	}
}

func (f *file) checkIndex(rate imf.Rate) {
	essence := f.essenceSID()
	generic := map[uint32]bool{}
	var essenceAt int64
	for _, p := range f.partitions {
		if isGenericStream(p) {
			generic[p.BodySID] = true
		} else if p.BodySID == essence && essence != 0 {
			essenceAt = p.Offset
		}
	}
	count := 0
	for _, p := range f.partitions {
		for s, err := range f.IndexSegments(p) {
			at := f.at(s.Offset)
			if err == nil && generic[s.BodySID] {
				f.report(rule.TrackStreamIndexed.At(at, "this index segment is for generic stream %d", s.BodySID))
				continue
			}
			count++
			if err != nil || count > 1 { // damage is reported by the check of the MXF structure
				continue
			}
			f.checkSegment(s, essence, rate)
			if p.Kind != mxf.BodyPartition || p.Offset < essenceAt {
				f.report(rule.TrackIndexPlace.At(at, "the index is not in a body partition after the essence"))
			}
		}
	}
	if count != 1 {
		f.report(rule.TrackIndexCount.At(f.at(0), "the essence has %d index segments, not one", count))
	}
}

func (f *file) checkSegment(s mxf.IndexSegment, essence uint32, rate imf.Rate) {
	at := f.at(s.Offset)
	if rate.Valid() && !s.EditRate.Equal(rate) {
		f.report(rule.TrackIndexValues.At(at, "the IndexEditRate is %s, not the track's %s", s.EditRate, rate))
	}
	// IndexDuration is not checked: 8.4 suggests 1, but does not require it.
	expect := func(name string, got, want int64) {
		if got != want {
			f.report(rule.TrackIndexValues.At(at, "the index segment's %s is %d, not %d", name, got, want))
		}
	}
	expect("BodySID", int64(s.BodySID), int64(essence))
	if data := f.essenceData(); data != nil {
		expect("IndexSID", int64(s.IndexSID), getInt(data, "IndexStreamID"))
	}
	expect("IndexStartPosition", s.StartPosition, 0)
	expect("EditUnitByteCount", int64(s.EditUnitByteCount), 0)
	expect("number of delta entries", int64(len(s.Deltas)), 0)
	expect("number of entries", int64(len(s.Entries)), 1)
	if len(s.Entries) > 0 {
		expect("first stream offset", s.Entries[0].StreamOffset, 0)
	}
}
