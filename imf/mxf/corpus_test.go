package mxf

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

func corpusFiles(t *testing.T) (names []string) {
	err := filepath.WalkDir(testkit.Corpus(t), func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".mxf") || strings.HasSuffix(path, ".hdr") {
			names = append(names, path)
		}
		return err
	})
	if err != nil || len(names) < 50 {
		t.Fatalf("found %d files: %v", len(names), err)
	}
	return names
}

func corpusReader(t *testing.T, path ...string) *Reader {
	t.Helper()
	return mustRead(t, testkit.Source(t, testkit.Corpus(t, path...)))
}

func TestEveryCorpusFile(t *testing.T) {
	for _, name := range corpusFiles(t) {
		t.Run(filepath.Base(name), func(t *testing.T) {
			src := testkit.Source(t, name)
			fragment := strings.HasSuffix(name, ".hdr") || strings.Contains(name, "HEADER-ONLY")
			r := mustRead(t, src)
			if s := r.Summary(); !Detect(src) || len(s.Packages) < 2 || !strings.HasPrefix(s.OperationalPattern, "OP") {
				t.Errorf("summary %+v", s)
			}
			env, found := testkit.Env("")
			if err := Check(t.Context(), src, env); err != nil || found.Has(rule.MXFTruncated) != fragment {
				t.Errorf("Check: %v, %v", err, *found)
			}
			for _, f := range *found {
				if f.Severity == imf.SeverityError && !fragment || strings.Contains(name, "track-files") {
					t.Error(f)
				}
			}
			for _, format := range []DumpFormat{DumpText, DumpJSON, DumpRegXML} {
				_, err := dump(t, src, format)
				if (err != nil) != fragment || fragment && !errors.Is(err, klv.ErrTruncated) {
					t.Errorf("Dump as %s: %v", format, err)
				}
			}
			// Nothing is lost on the way through RegXML and back to KLV.
			root := r.Roots[0]
			direct := must(EncodeMetadata([]*Set{root}, EncodeOptions{}, env))
			again := must(EncodeMetadata([]*Set{must(ReadRegXML(imf.NewSource("", []byte(regXML(t, root))), env))},
				EncodeOptions{}, env))
			if a, b := reread(t, direct), reread(t, again); a != b {
				t.Errorf("the sets changed in RegXML: %s", firstDifference(a, b))
			}
		})
	}
}

func reread(t *testing.T, stream []byte) string {
	return regXML(t, must(ReadMetadata(imf.NewSource("", stream), imf.Env{})).Roots[0])
}

func firstDifference(a, b string) string {
	as, bs := strings.Split(a, "\n"), strings.Split(b, "\n")
	for i := range min(len(as), len(bs)) {
		if as[i] != bs[i] {
			return fmt.Sprintf("line %d:\n%s\n%s", i+1, as[i], bs[i])
		}
	}
	return "in length"
}

// timecodes lists the timecode tracks as expected.tsv does, less the labels.
func timecodes(r *Reader) (tracks []string) {
	for _, p := range r.Preface.Child("ContentStorageObject").Children("Packages") {
		for _, track := range p.Children("PackageTracks") {
			c := firstTimecode(track.Child("TrackSegment"))
			if c == nil {
				continue
			}
			where := fmt.Sprintf("%cP rate=%s", p.Class.Symbol[0], track.Get("EditRate"))
			if slices.ContainsFunc(r.Sets, func(s *Set) bool { return s.Is("Pulldown") && firstTimecode(s) == c }) {
				where = "inside a Pulldown set:"
			}
			tracks = append(tracks, fmt.Sprintf("%s start=%s base=%s drop=%d dur=%s",
				where, c.Get("StartTimecode"), c.Get("FramesPerSecond"), c.Get("DropFrame").Bytes()[0],
				c.Get("ComponentLength")))
		}
	}
	return slices.Sorted(slices.Values(tracks))
}

func TestCorpusValues(t *testing.T) {
	table := csv.NewReader(testkit.Source(t, testkit.Corpus(t, "mxf", "expected.tsv")).Reader())
	table.Comma = '\t'
	rows := must(table.ReadAll())
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			cell := func(name string) string { return row[slices.Index(rows[0], name)] }
			r := corpusReader(t, "mxf", row[0])
			s := r.Summary()
			if want := strings.ToLower(strings.Replace(cell("mediainfo_status"), " / ", " ", 1)); s.Status != want {
				t.Errorf("status %q, want %q", s.Status, want)
			}
			if !strings.HasSuffix(cell("klv_writer"), s.Writer) || s.Writer == "" {
				t.Errorf("writer %q, want %q", s.Writer, cell("klv_writer"))
			}
			want := strings.Split(regexp.MustCompile(`\(.*?\)`).ReplaceAllString(cell("klv_timecode_tracks"), ""),
				" | ")
			want = slices.DeleteFunc(want, func(s string) bool { return s == "-" })
			if got := timecodes(r); !slices.Equal(got, want) {
				t.Errorf("timecodes %q, want %q", got, want)
			}
			for _, m := range regexp.MustCompile(`(\w+) Package (\d\S+) @([2-9]\d)`).
				FindAllStringSubmatch(cell("mediainfo_timecodes"), -1) {
				if !slices.ContainsFunc(s.Packages, func(p PackageSummary) bool {
					return p.Kind == strings.ToLower(m[1]) &&
						slices.ContainsFunc(p.Tracks, func(t TrackSummary) bool { return t.Timecode == m[2] })
				}) {
					t.Errorf("no %s package starts at %s: %+v", m[1], m[2], s)
				}
			}
			parts, _ := r.Partitions()
			streams := len(slices.DeleteFunc(slices.Clone(parts),
				func(p Partition) bool { return p.Kind != GenericStreamPartition }))
			_, hasRIP := r.RIP()
			structure := cell("klv_structure")
			if hasRIP == strings.Contains(structure, "noRIP") ||
				(streams > 0) != strings.Contains(structure, fmt.Sprint("generic-stream-partitions=", streams)) {
				t.Errorf("RIP %v and %d generic streams, want %s", hasRIP, streams, structure)
			}
		})
	}
}

// outline gives an element's names and texts, in order, whatever its prefixes.
func outline(e *etree.Element) string {
	s := e.NamespaceURI() + " " + e.Tag + " " + e.SelectAttrValue("uid", "") + " = " +
		strings.TrimSpace(e.Text()) + "\n"
	for _, c := range e.ChildElements() {
		s += outline(c)
	}
	return s + "end\n"
}

func TestRegXMLAgreesWithRegxmllib(t *testing.T) {
	for file, reference := range map[string]string{
		"tlc/discontinuous.mxf":                         "tlc/discontinuous.regxml.xml",
		"dms1/scenes.mxf":                               "dms1/scenes.regxml.xml",
		"track-files/imf-json-23976/imf_json_23976.mxf": "track-files/imf-json-23976/imf_json_23976.descriptor.regxml.xml",
	} {
		t.Run(file, func(t *testing.T) {
			theirs := testkit.Source(t, testkit.Corpus(t, reference))
			out := must(dump(t, testkit.Source(t, testkit.Corpus(t, file)), DumpRegXML))
			roots := map[string]*etree.Element{
				"written": must(xmldoc.Parse(imf.NewSource("", []byte(out)), imf.Env{})).Root,
				"read":    must(RegXML(must(ReadRegXML(theirs, imf.Env{})))),
			}
			want := must(xmldoc.Parse(theirs, imf.Env{})).Root
			compared, names := 0, []string{want.Tag}
			if want.Tag == "Preface" { // the registers know more of MPEG descriptors than the dictionary
				names = []string{"PackageTracks", "IdentificationList", "EssenceDataObjects"}
			}
			for how, root := range roots {
				for _, name := range names {
					got, want := descendants(root, name), descendants(want, name)
					compared += len(want)
					if !slices.Equal(got, want) {
						t.Errorf("%s %s: %s", how, name, firstDifference(strings.Join(got, ""), strings.Join(want, "")))
					}
				}
			}
			if compared == 0 {
				t.Error("nothing was compared")
			}
		})
	}
}

func descendants(e *etree.Element, name string) (outlines []string) {
	if e.Tag == name {
		return []string{outline(e)}
	}
	for _, c := range e.ChildElements() {
		outlines = append(outlines, descendants(c, name)...)
	}
	return outlines
}

// Other tools wrote the descriptors of track files into their CPLs as RegXML.
func TestDescriptorsAgreeWithCPLs(t *testing.T) {
	compared := map[string]bool{}
	for _, name := range corpusFiles(t) {
		playlists, _ := filepath.Glob(filepath.Join(filepath.Dir(name), "*CPL*.xml"))
		r := mustRead(t, testkit.Source(t, name))
		for _, playlist := range playlists {
			for _, id := range must(xmldoc.Parse(testkit.Source(t, playlist), imf.Env{})).
				Root.FindElements("//InstanceID") {
				s := r.Lookup(must(imf.ParseID(id.Text())))
				if s == nil || s.Class.Symbol == "" {
					continue
				}
				if s.Class.Symbol != id.Parent().Tag {
					t.Errorf("%s: %s is a %s", name, s.Class, id.Parent().Tag)
				}
				for _, ours := range must(RegXML(s)).ChildElements() {
					if theirs := id.Parent().SelectElement(ours.Tag); theirs != nil && ours.Tag != "SubDescriptors" {
						compared[ours.Tag] = true
						if !strings.EqualFold(outline(ours), outline(theirs)) {
							t.Errorf("%s: %s", filepath.Base(name), firstDifference(outline(ours), outline(theirs)))
						}
					}
				}
			}
		}
	}
	if len(compared) < 50 {
		t.Errorf("only %v were compared", slices.Sorted(maps.Keys(compared)))
	}
}

// Avid's files define the AAF object model, which overlaps the dictionary.
func TestDictionaryAgreesWithAvid(t *testing.T) {
	r := corpusReader(t, "mxf", "avid-title-pulldown.mxf")
	x := extender{catalog: newCatalog(), m: r.Metadata, defs: map[UL]*Set{}, types: map[*Set]*Type{}}
	for _, def := range r.Sets {
		if key, ok := definedKey(def); ok {
			x.defs[classID(key)] = def
		}
	}
	compared := 0
	for key, def := range x.defs {
		name := def.Get("MetaDefinitionName").String()
		if p := standard().propertyKeys[key]; p != nil {
			tag, _ := def.Get("LocalIdentification").Int()
			theirs := x.typeOf(def.Get("PropertyType"), 0)
			compared++
			if p.tag != 0 && tag < firstDynamicTag && tag != int64(p.tag) ||
				theirs.Size != p.Type.Size && theirs != bytesType || theirs.HoldsSets() != p.Type.HoldsSets() {
				t.Errorf("%s is %04x %s, and Avid's %s is %04x %s", p, p.tag, p.Type.Symbol, name, tag, theirs.Symbol)
			}
		}
		if ours := standard().typeKeys[key]; ours != nil && ours.Kind == KindEnum {
			theirs := x.defineType(def, 0)
			if len(theirs.Members) == 0 || !slices.Contains(ours.Members, theirs.Members[1]) {
				t.Errorf("%s is %v, and Avid's %s is %v", ours.Symbol, ours.Members, name, theirs.Members)
			}
		}
	}
	if compared < 50 {
		t.Errorf("only %d properties were compared", compared)
	}
}

func TestAvidExtensions(t *testing.T) {
	r := corpusReader(t, "mxf", "avid-mc8-indirect.mxf")
	var kinds []string
	for _, p := range r.Summary().Packages {
		for _, track := range p.Tracks {
			kinds = append(kinds, track.Kind)
		}
	}
	if slices.Contains(kinds, "other") || !slices.Contains(kinds, "picture") {
		t.Errorf("track kinds %v", kinds)
	}
	if !slices.ContainsFunc(r.Sets, func(s *Set) bool {
		return s.Class.Extension && s.Is("DataDefinition") &&
			s.Is("DefinitionObject")
	}) {
		t.Error("DataDefinition was not named from the file")
	}
	if !slices.ContainsFunc(r.Sets, func(s *Set) bool {
		return s.Get("Tag").String() == "_PJ" &&
			regexp.MustCompile(`^[ -~]*[g-zG-Z]`).MatchString(s.Get("IndirectValue").String())
	}) {
		t.Error("the project's name was not decoded from its indirect value")
	}
}

func TestKnownFaults(t *testing.T) {
	t.Run("the footer has the duration", func(t *testing.T) {
		s := corpusReader(t, "mxf", "bmx-open-incomplete-header.mxf").Summary()
		if d := s.Packages[0].Tracks[0].Duration; s.MetadataFrom != FooterPartition || d == nil || *d != 1 {
			t.Errorf("%+v", s)
		}
	})
	t.Run("tags missing from the primer", func(t *testing.T) {
		env, found := testkit.Env("")
		for _, name := range testkit.Glob(t, "mxf/avid-*") {
			if _, err := NewReader(testkit.Source(t, name), env); err != nil {
				t.Error(err)
			}
		}
		if !slices.Equal(found.Codes(), []string{rule.MXFTagUnlisted.Code}) {
			t.Error(*found)
		}
	})
	t.Run("terminators", func(t *testing.T) {
		out := regXML(t, corpusReader(t, "mxf", "bmx-null-terminated-strings.mxf").Preface)
		if !regexp.MustCompile(`<r1:RFC5646SpokenLanguage>[a-zA-Z-]+</`).MatchString(out) ||
			strings.ContainsAny(out, "\x00\uFFFD") {
			t.Errorf("%.3000s", out[strings.Index(out, "<r1:EssenceDescription"):])
		}
	})
	t.Run("each package has its own timecode", func(t *testing.T) {
		starts := map[string]string{}
		for _, p := range corpusReader(t, "mxf", "mxflib-open-header.mxf").Summary().Packages {
			starts[p.Kind] = p.Tracks[0].Timecode
		}
		want := map[string]string{"material": "00:00:00:00", "source": "01:00:00:00"}
		if !reflect.DeepEqual(starts, want) {
			t.Error(starts)
		}
	})
}

// What bmx wrote decodes and encodes to the same bytes.
func TestPacksMatchBMX(t *testing.T) {
	src := testkit.Source(t, testkit.Corpus(t, "track-files", "upstream", "imf_test_1.mxf"))
	r := mustRead(t, src)
	var offsets []int64
	same := func(offset int64, got []byte) {
		want := make([]byte, len(got))
		if _, err := src.Data.ReadAt(want, offset); err != nil || !bytes.Equal(got, want) {
			t.Errorf("at %d: got %x, want %x", offset, got, want)
		}
	}
	for _, p := range must(r.Partitions()) {
		offsets = append(offsets, p.Offset)
		same(p.Offset, must(p.AppendBinary(nil)))
		for _, x := range segmentsOf(r, p) {
			offsets = append(offsets, x.Offset)
			same(x.Offset, must(x.AppendBinary(nil)))
		}
	}
	rip, _ := r.RIP()
	same(21048, must(rip.AppendBinary(nil)))
	if want := []int64{0, 19458, 20442, 20566, 20699, 20924}; !slices.Equal(offsets, want) {
		t.Errorf("offsets %v", offsets)
	}
	if got := len(must(EncodeMetadata(r.Roots, EncodeOptions{Terminate: true}, imf.Env{}))); got != 3074-124 {
		t.Errorf("the header metadata takes %d bytes", got)
	}
}
