package mxf

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// Metadata is one copy of header metadata.
//
// A reference to a missing set, or to one that holds the referrer, is reported
// and left out. A set with two owners is reported, and the second gets a copy
// without instance ids. An unknown property that holds just the ids of sets
// without an owner is taken as a strong reference to them.
type Metadata struct {
	Preface *Set   // nil if a bare stream or RegXML has none
	Sets    []*Set // all, in the order of the file
	Roots   []*Set // those that no other set owns

	ids map[imf.ID]int32 // to indexes of Sets
}

// Lookup returns the set with an instance id, or nil.
func (m *Metadata) Lookup(id imf.ID) *Set {
	if i, ok := m.ids[id]; ok && int(i) < len(m.Sets) {
		return m.Sets[i]
	}
	return nil
}

// DetectMetadata reports whether src starts like a bare stream of header
// metadata: with a primer or a set of a known class, after any fill.
func DetectMetadata(src imf.Source) bool {
	for p, err := range klv.Scan(src, 0, src.Size) {
		if err != nil || !p.Key.IsFill() {
			return isMetadata(p.Key)
		}
	}
	return false
}

// LoadMetadata returns the header metadata of an MXF file, a bare KLV stream or a
// RegXML document, whichever src is. It reads no essence. For RegXML only Preface
// and Roots are set.
func LoadMetadata(src imf.Source, env imf.Env) (*Metadata, error) {
	if DetectMetadata(src) {
		return ReadMetadata(src, env)
	}
	_, head, _ := text.Sniff(src) // what is not text is for NewReader to judge
	_, isXML := xmlscan.Root(head)
	if !isXML || Detect(src) {
		r, err := NewReader(src, env)
		if err != nil {
			return nil, err
		}
		return r.Metadata, nil
	}
	root, err := ReadRegXML(src, env)
	if err != nil {
		return nil, err
	}
	m := &Metadata{Preface: root.Child("RootPreface"), Roots: []*Set{root}}
	if root.Is("Preface") {
		m.Preface = root
	}
	return m, nil
}

// ReadMetadata reads a bare KLV stream of sets, such as [EncodeMetadata] makes.
// A primer applies to the sets after it; without one, only static tags are
// known. Other packets are skipped.
func ReadMetadata(src imf.Source, env imf.Env) (*Metadata, error) {
	m, found, err := readBareMetadata(src)
	found.Report(env)
	return m, err
}

func readBareMetadata(src imf.Source) (*Metadata, rule.Tally, error) {
	d := newDecoder(src)
	for p, err := range packets(src, 0, src.Size) {
		if err == nil {
			err = d.add(p)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if len(d.sets) == 0 {
		return nil, nil, faultAt(rule.MXFPreface, d.at(0), "the file holds no metadata sets")
	}
	m, err := d.finish()
	if err != nil {
		return nil, nil, err
	}
	return m, d.found, nil
}

// readHeaderMetadata reads the copy of the header metadata in a partition.
func readHeaderMetadata(src imf.Source, part Partition) (*Metadata, rule.Tally, error) {
	d := newDecoder(src)
	cut, err := d.addPartition(src, part)
	if err != nil {
		return nil, nil, err
	}
	m, err := d.finish()
	if err != nil {
		return nil, nil, err
	}
	place := d.at(part.Offset)
	switch {
	case cut && (m.Preface == nil || d.found.Has(rule.MXFReferenceDangling)):
		return nil, nil, faultAt(rule.MXFTruncated, d.at(src.Size), "%w inside the header metadata", klv.ErrTruncated)
	case m.Preface == nil:
		return nil, nil, faultAt(rule.MXFPreface, place, "the %s partition has no Preface", part.Kind)
	case d.primer == nil:
		d.found.Add(rule.MXFPrimer, place, "the header metadata has no primer, so only static tags are understood")
	}
	return m, d.found, nil
}

// addPartition adds a partition's header metadata, and reports whether the file
// ended first. The pack's byte count is often wrong, so sets past it are read too.
// Damage past it only ends the metadata, and is no error.
func (d *decoder) addPartition(src imf.Source, part Partition) (cut bool, err error) {
	header := headerExtent{count: part.HeaderByteCount}
	for p, err := range packets(src, part.Start, src.Size) {
		pastCount := !header.covers(p) && len(d.sets) > 0
		switch {
		case err != nil && !isDamage(err):
			return false, err
		case endsMetadata(p.Key), isPrimer(p.Key) && d.primer != nil:
			return false, nil
		case p.Key.IsFill() && err != nil:
			return true, nil
		case pastCount && (err != nil || p.Key.Coding() != klv.LocalSet):
			return false, nil
		case err != nil:
			return false, err
		}
		if err := d.add(p); err != nil {
			return false, err
		}
	}
	return true, nil
}

// A headerExtent is what a HeaderByteCount covers: it starts after any fill that
// follows the partition pack.
type headerExtent struct {
	start, count int64
}

// covers reports whether p starts within e. It must be given a partition's
// packets in order, since the first that is not fill sets the start.
func (e *headerExtent) covers(p klv.Packet) bool {
	if e.start == 0 {
		if p.Key.IsFill() {
			return true
		}
		e.start = p.Offset
	}
	return p.Offset-e.start < e.count
}
