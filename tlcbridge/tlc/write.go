package tlc

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// Write writes tracks in a form. It refuses tracks in which [CheckTracks] would find
// an error that is not about a profile. RegXML, KLV and MXF hold a Preface with
// one material package, and any KXS definitions that the tracks came with; an MXF
// file has those and no essence.
func Write(w io.Writer, tracks []*Track, form Form, env imf.Env) error {
	if len(tracks) == 0 {
		return errors.New("there are no TLC tracks to write")
	}
	for _, t := range tracks {
		if err := t.writable(); err != nil {
			return err
		}
	}
	switch form {
	case XML:
		return writeXML(w, tracks)
	case JSON:
		return writeJSON(w, tracks)
	case RegXML:
		return mxf.WriteRegXML(w, metadataOf(tracks, form, env))
	case KLV, MXF:
		return writeKLV(w, tracks, form, env)
	}
	return errForm(form)
}

// maxNesting keeps derived components within the depth that readers allow.
const maxNesting = 24

func (t *Track) writable() (err error) {
	badRate := func(r imf.Rate) bool { return !r.Valid() || !fitsRational(r) }
	if badRate(t.EditRate) {
		return t.Place.Failf("the track's rate is %s", t.EditRate).Advise("give it positive terms of 32 bits")
	}
	for i := range t.Segments {
		s := &t.Segments[i]
		if len(s.Derived) > maxNesting {
			return s.Place.Failf("the segment at %d is derived through more than the limit of %d components", s.Start, maxNesting).Advise("remove some")
		}
		for _, item := range valueOf(s.Label).Items {
			if item == nil || item.Class() == "" {
				return s.Place.Failf("the segment at %d has an item of no class", s.Start).Advise("remove it")
			}
			if d, ok := known(item).(stepper); ok && badRate(d.dynamic().Rate) {
				return s.Place.Failf("the %s of the segment at %d has the rate %s", item.Class(), s.Start, d.dynamic().Rate).Advise("give it positive terms of 32 bits")
			}
		}
	}
	checkSequence(t, imf.Env{OnFinding: func(f imf.Finding) {
		if f.Severity == imf.SeverityError && err == nil {
			err = rule.Refusal(f)
		}
	}})
	return err
}

// maxShortSequence is how many references a 2-byte length can hold.
const maxShortSequence = 4095

func writeKLV(w io.Writer, tracks []*Track, form Form, env imf.Env) error {
	metadata, err := mxf.EncodeMetadata([]*mxf.Set{metadataOf(tracks, form, env)}, mxf.EncodeOptions{LongSets: true}, env)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(tracks, func(t *Track) bool { return len(t.Segments) > maxShortSequence }); i >= 0 {
		env.Report(rule.TLCLongSet.At(tracks[i].Place, "a sequence of %d segments is written as a set with BER lengths, since 2-byte lengths hold %d", len(tracks[i].Segments), maxShortSequence))
	}
	var head, tail []byte
	if form == MXF {
		if head, tail, err = partitions(int64(len(metadata))); err != nil {
			return err
		}
	}
	for _, b := range [][]byte{head, metadata, tail} {
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	return nil
}

// usedSchemes returns what a Preface must declare: the profiles that are named,
// else the Basic Timecode profile if it is met, else DMS-TLC as such.
func usedSchemes(tracks []*Track) []string {
	schemes, basic := declaredSchemes(tracks), basicTimecodeDefinition()
	named := map[string]bool{"": true}
	for _, t := range tracks {
		for i := range t.Segments {
			if name := t.Segments[i].Scheme; !named[name] {
				named[name], schemes = true, append(schemes, name)
			}
			if basic != nil && len(schemes) == 0 && basic.fault(&t.Segments[i]) != "" {
				basic = nil
			}
		}
	}
	switch {
	case len(schemes) > 0:
		return distinct(schemes)
	case basic != nil:
		return []string{BasicTimecodeProfile}
	}
	return []string{profileLabel(0).String()}
}

func op1a() mxf.UL { return klv.MustParseUL("060e2b34.04010101.0d010201.01010100") }

// partitions returns what stands before and after metadata of a size.
func partitions(size int64) (head, tail []byte, err error) {
	header := mxf.PartitionPack{Kind: mxf.HeaderPartition, Closed: true, Complete: true, MajorVersion: 1, MinorVersion: 3, KAGSize: 1, OperationalPattern: op1a()}
	footer := header
	head, errSize := header.AppendBinary(nil)
	at := int64(len(head)) + size
	header.HeaderByteCount, header.FooterPartition = size, at
	footer.Kind, footer.ThisPartition, footer.FooterPartition = mxf.FooterPartition, at, at
	head, errHeader := header.AppendBinary(nil)
	tail, errFooter := footer.AppendBinary(nil)
	tail, errRIP := mxf.RIP{{Offset: 0}, {Offset: at}}.AppendBinary(tail)
	return head, tail, cmp.Or(errSize, errHeader, errFooter, errRIP)
}

// metadataOf returns the header metadata of a file that holds the tracks: a
// Preface, inside a Root if there are extension schemes.
func metadataOf(tracks []*Track, form Form, env imf.Env) *mxf.Set {
	schemes := declaredSchemes(tracks)
	if form == MXF {
		schemes = usedSchemes(tracks)
	}
	var w setWriter
	now := mxf.Time(env.Now())
	material := mxf.NewSet("MaterialPackage").
		Put("PackageID", mxf.PackageID(mxf.NewUMID(env.NewID()))).
		Put("CreationTime", now).
		Put("PackageLastModified", now).
		Put("PackageTracks", mxf.Refs(w.tracks(tracks)...))
	var labels []mxf.Value
	for _, name := range schemes {
		if label, ok := schemeLabel(name); ok {
			labels = append(labels, mxf.Label(label))
		} else {
			w.drop(&Property{Name: name})
		}
	}
	s := mxf.NewSet("Preface").
		Put("FileLastModified", now).
		Put("FormatVersion", mxf.Text("1.3")).
		Put("IdentificationList", mxf.Refs(product.Identification(now, env))).
		Put("ContentStorageObject", mxf.Refs(mxf.NewSet("ContentStorage").Put("Packages", mxf.Refs(material)))).
		Put("OperationalPattern", mxf.Label(op1a())).
		Put("EssenceContainers", mxf.List()).
		Put("DescriptiveSchemes", mxf.List(labels...))
	if definitions := definitionsOf(tracks); definitions != nil {
		s.Put("Dictionary", mxf.Refs(w.toSet(&Property{Name: "Dictionary", Members: definitions})))
	}
	root := w.rootOf(s, tracks)
	w.Report(env)
	if e := w.undefined(root); e != nil && form != RegXML {
		env.Report(rule.TLCDropped.At(e.place, "extensions such as %.80s keep their keys and bytes but lose their names, "+
			"as the tracks have no KXS definitions of them; RegXML, XML and JSON keep the names", e.name))
	}
	return root
}

// tracks gives each track an id that is unique in the package, its own if it can.
func (w *setWriter) tracks(tracks []*Track) []*mxf.Set {
	owners := map[uint32]int{0: -1}
	for i, t := range slices.Backward(tracks) {
		if t.ID != 0 {
			owners[t.ID] = i
		}
	}
	var sets []*mxf.Set
	var next uint32
	for i, t := range tracks {
		id := t.ID
		if owners[id] != i {
			for _, taken := owners[next]; taken; _, taken = owners[next] {
				next++
			}
			id, owners[next] = next, i
		}
		tree := t.tree()
		tree.Members = slices.DeleteFunc(tree.Members, isKXS)
		s := w.toSet(&tree).Put("TrackID", mxf.Int(int64(id))).Put("EssenceTrackNumber", mxf.Int(int64(t.Number)))
		sets = append(sets, s)
	}
	return sets
}
