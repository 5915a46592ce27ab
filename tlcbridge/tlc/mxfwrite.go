package tlc

import (
	"cmp"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// maxShortSequence is how many references a 2-byte length can hold.
const maxShortSequence = 4095

func writeKLV(w io.Writer, tracks []*Track, form Form, env imf.Env) error {
	root := metadataOf(tracks, form, env)
	metadata, err := mxf.EncodeMetadata([]*mxf.Set{root}, mxf.EncodeOptions{LongSets: true}, env)
	if err != nil {
		return err
	}
	isLong := func(t *Track) bool { return len(t.Segments) > maxShortSequence }
	if i := slices.IndexFunc(tracks, isLong); i >= 0 {
		env.Report(rule.TLCLongSet.At(tracks[i].Place,
			"a sequence of %d segments is written as a set with BER lengths, since 2-byte lengths hold %d",
			len(tracks[i].Segments), maxShortSequence))
	}
	var head, tail []byte
	if form == MXF {
		head, tail, err = partitions(int64(len(metadata)))
		if err != nil {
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
// else the Basic Timecode profile if it is met, else the general label of DMS-TLC.
func usedSchemes(tracks []*Track) []string {
	schemes := declaredSchemes(tracks)
	basic := basicTimecodeDefinition()
	allBasic := true
	named := map[string]bool{}
	for _, t := range tracks {
		for i := range t.Segments {
			s := &t.Segments[i]
			if s.Scheme != "" && !named[s.Scheme] {
				named[s.Scheme] = true
				schemes = append(schemes, s.Scheme)
			}
			if allBasic && len(schemes) == 0 {
				allBasic = basic.fault(s) == ""
			}
		}
	}
	switch {
	case len(schemes) > 0:
		return distinct(schemes)
	case allBasic:
		return []string{BasicTimecodeProfile}
	}
	return []string{profileLabel(generalScheme).String()}
}

func op1a() mxf.UL { return klv.MustParseUL("060e2b34.04010101.0d010201.01010100") }

// partitions returns what stands before and after metadata of a size.
func partitions(size int64) (head, tail []byte, err error) {
	header := mxf.PartitionPack{
		Kind:               mxf.HeaderPartition,
		Closed:             true,
		Complete:           true,
		MajorVersion:       1,
		MinorVersion:       3,
		KAGSize:            1,
		OperationalPattern: op1a(),
	}
	footer := header
	head, errSize := header.AppendBinary(nil) // only to learn its length
	at := int64(len(head)) + size
	header.HeaderByteCount = size
	header.FooterPartition = at
	footer.Kind = mxf.FooterPartition
	footer.ThisPartition = at
	footer.FooterPartition = at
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
	if e := w.firstUndefined(root); e != nil && form != RegXML {
		env.Report(rule.TLCDropped.At(e.place,
			"extensions such as %.80s keep their keys and bytes but lose their names, "+
				"as the tracks have no KXS definitions of them; RegXML, XML and JSON keep the names", e.name))
	}
	return root
}

// trackIDs gives each track an id that is unique in the package, its own if it can.
func trackIDs(tracks []*Track) []uint32 {
	ids := make([]uint32, len(tracks))
	taken := map[uint32]bool{0: true}
	for i, t := range tracks {
		if !taken[t.ID] {
			ids[i] = t.ID
			taken[t.ID] = true
		}
	}
	var next uint32
	for i := range ids {
		if ids[i] != 0 {
			continue
		}
		for taken[next] {
			next++
		}
		ids[i] = next
		taken[next] = true
	}
	return ids
}

func (w *setWriter) tracks(tracks []*Track) []*mxf.Set {
	var sets []*mxf.Set
	ids := trackIDs(tracks)
	for i, t := range tracks {
		tree := t.tree()
		tree.Members = slices.DeleteFunc(tree.Members, isKXS)
		s := w.toSet(&tree).
			Put("TrackID", mxf.Int(int64(ids[i]))).
			Put("EssenceTrackNumber", mxf.Int(int64(t.Number)))
		sets = append(sets, s)
	}
	return sets
}
