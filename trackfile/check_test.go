package trackfile

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

var descriptiveDefinition = klv.MustParseUL("060e2b34.04010101.01030201.10000000")

func editIndex(edit func(*mxf.IndexSegment), keep bool) change {
	return editPart(indexPart, func(p *part) {
		s := newIndex(rate25, imf.ID{1})
		edit(&s)
		if !keep {
			p.data = nil
		}
		p.data = testkit.Must(s.AppendBinary(p.data))
		p.pack.IndexByteCount = int64(len(p.data))
	})
}

func addTrack(class string, definition klv.UL) change {
	return func(d *draft) {
		track := newTrack(d.header.Descriptor, 0, mxf.UMID{}, 0).Put("TrackID", mxf.Int(901))
		segment := track.Child("TrackSegment").Put("ComponentDataDefinition", mxf.Label(definition))
		if class == "Timecode" {
			segment.Put("ComponentObjects", mxf.Refs(mxf.NewSet(class).
				Put("ComponentDataDefinition", mxf.Label(definition)).
				Put("ComponentLength", mxf.Int(d.header.Duration)).
				Put("StartTimecode", mxf.Int(0)).Put("FramesPerSecond", mxf.Int(25)).Put("DropFrame", mxf.Bool(false))))
		}
		d.file.Put("PackageTracks", mxf.Refs(track, d.fileTrack))
	}
}

func editSub(property, text string) change {
	return func(d *draft) { d.subs[1].Put(property, mxf.Text(text)) }
}

// faults gives each rule the ways in which a file can break it and no other.
var faults = map[*rule.Rule][]change{
	rule.TrackNotTimedEvents:  {timedText},
	rule.TrackDocumentMissing: {order(headerPart, indexPart, pngPart, notePart, footerPart)},
	rule.TrackDocumentSplit:   {splitDocument},
	rule.TrackEssenceKey:      {all(keyByte(essencePart, 14, 0x0b), withTrackNumber(0x17010b01))},
	rule.TrackEssenceKeyZero:  {all(keyByte(essencePart, 15, 0), withTrackNumber(0x17011000))},
	rule.TrackNumber:          {withTrackNumber(0)},
	rule.TrackContainerLabel: {
		describe("ContainerFormat", timedTextLabel.String()),
		func(d *draft) { d.preface.Put("EssenceContainers", mxf.List()) },
		editPart(headerPart, func(p *part) { p.pack.EssenceContainers = nil }),
		editPart(footerPart, func(p *part) { p.pack.EssenceContainers = nil }),
	},
	rule.TrackContainerExtra: {editPart(headerPart,
		func(p *part) { p.pack.EssenceContainers = []klv.UL{containerLabel, timedTextLabel} })},
	rule.TrackDataTrack: {addTrack("SourceClip", dataDefinition), replace(dataDefinition, 12, 1)},
	rule.TrackOffset:    {withFiller, func(d *draft) { d.fileTrack.Put("Origin", mxf.Int(1)) }},
	rule.TrackTiming: {
		all(addTrack("SourceClip", descriptiveDefinition),
			func(d *draft) { d.file.Child("PackageTracks").Put("Origin", mxf.Int(1)) }),
		describe("SampleRate", "50/1"), describe("EssenceLength", "1"), describe("EssenceLength", "0"),
		func(d *draft) { d.materialTrack.Put("EditRate", mxf.Text("24/1")) },
		func(d *draft) { d.materialClip.Put("ComponentLength", mxf.Int(7)) },
	},

	rule.TrackStreamMissing: {order(headerPart, essencePart, indexPart, pngPart, footerPart)},
	rule.TrackStreamShared: {all(editSub(propStreamID, "12"),
		order(headerPart, essencePart, indexPart, pngPart, footerPart))},
	rule.TrackStreamSplit: {
		secondPart(pngBytes, pngBytes, 0), editPart(notePart, func(p *part) { p.data = append(p.data, p.data...) }),
	},
	rule.TrackStreamKey:    {keyByte(notePart, 11, 0x0d)},
	rule.TrackStreamFill:   {fillFirst(notePart)},
	rule.TrackStreamsApart: {order(headerPart, essencePart, pngPart, indexPart, notePart, footerPart)},
	rule.TrackStreamPack: {
		editPart(notePart, func(p *part) { p.pack.BodyOffset = 1 }),
		editPart(notePart, func(p *part) { p.pack.EssenceContainers = nil }),
	},
	rule.TrackStreamsEarly: {order(headerPart, notePart, pngPart, essencePart, indexPart, footerPart)},
	rule.TrackStreamUndescribed: {
		func(d *draft) { d.descriptor.Put("SubDescriptors", mxf.Refs(d.subs[0])) },
		func(d *draft) {
			d.descriptor.Put("SubDescriptors", mxf.Refs(d.subs[0]))
			d.loose = d.subs[1:]
			order(headerPart, essencePart, indexPart, pngPart, footerPart)(d)
		},
	},
	rule.TrackIndexCount: {
		order(headerPart, essencePart, pngPart, notePart, footerPart),
		editIndex(func(s *mxf.IndexSegment) { s.StartPosition = 1 }, true),
	},
	rule.TrackIndexValues: {
		editIndex(func(s *mxf.IndexSegment) { s.EditUnitByteCount = 9 }, false),
		editIndex(func(s *mxf.IndexSegment) { s.EditRate.Num = 24 }, false),
		editIndex(func(s *mxf.IndexSegment) { s.Entries[0].StreamOffset = 20 }, false),
	},
	rule.TrackStreamIndexed: {editIndex(func(s *mxf.IndexSegment) { s.BodySID = firstStreamSID }, true)},

	rule.TrackProperty: {
		describe("TextCharacterEncoding", ""), describe("EventSchemeURIs", ""), without("SampleRate"),
		editSub(propResourceID, ""),
	},
	rule.TrackDataEssenceCoding: {describe("DataEssenceCoding", dataDefinition.String())},
	rule.TrackEncodingName: {
		describe("TextCharacterEncoding", "UTF 8"), describe("TextCharacterEncoding", "8859-1"),
	},
	rule.TrackEncodingUnknown: {describe("TextCharacterEncoding", "Unicode")},
	rule.TrackMIMESyntax:      {describe("TextMIMEType", "xml"), editSub(propResourceMIME, "text/")},
	rule.TrackSchemeSyntax: {
		describe("EventSchemeURIs", "cues "+simplescheme.URI),
		describe("EventSchemeURIs", houseScheme+"  "+simplescheme.URI),
	},
	rule.TrackSchemeOrder: {
		describe("EventSchemeURIs", simplescheme.URI+" "+houseScheme),
		describe("EventSchemeURIs", "a:a a:a "+simplescheme.URI),
	},
	rule.TrackSchemeObsolete: {describe("EventSchemeURIs", draftSchemeURI)},
	rule.TrackResourceID:     {editSub(propResourceID, "still")},
	rule.TrackNotText: {
		withDocument(pngBytes+"\x00", filetype.Text, houseScheme),
		withDocument(strings.Repeat("text\n", 20000)+"\x00", filetype.Text, houseScheme),
	},
	rule.TrackEncodingMismatch: {
		describe("TextCharacterEncoding", "UTF-16"), describe("TextCharacterEncoding", "ISO-8859-1"),
		withDocument("caf\xe9", filetype.Text, houseScheme),
	},
	rule.TrackMIMEMismatch: {
		describe("TextMIMEType", filetype.JSON), withDocument(yamlDocument, filetype.JSON, houseScheme),
		withDocument("<a><b></a>", "application/cues+xml", houseScheme),
		withDocument("{}\n{}", filetype.JSON, houseScheme),
	},
	rule.TrackSchemeMismatch: {
		withDocument(yamlDocument, filetype.YAML, simplescheme.URI),
		withDocument("<cues/>", filetype.XML, simplescheme.URI),
	},
	rule.TrackSchemeUnlisted: {describe("EventSchemeURIs", houseScheme)},
	rule.TrackEditRate:       {withDocument(jsonDocument, filetype.JSON, simplescheme.URI)},
	rule.TrackDurationShort:  {func(d *draft) { d.document = strings.Replace(xmlDocument, ">250<", ">2160001<", 1) }},
	rule.TrackResourceMIME:   {editSub(propResourceMIME, "image/jpeg")},
	rule.TrackImageMissing: {func(d *draft) {
		const marker = `<name xmlns="urn:imf-tev:scheme:markers:1"/><image xmlns="urn:imf-tev:scheme:markers:1">x</image>`
		d.document = strings.Replace(xmlDocument, "</event>", marker+"</event>", 1)
	}},

	rule.TrackPattern:          {replace(op1a, 12, 2)},
	rule.TrackPatternQualifier: {replace(op1a, 14, 9)},
	rule.TrackStructure: {
		describe("LinkedTrackID", "7"),
		func(d *draft) { d.loose = []*mxf.Set{mxf.NewSet("ContentStorage").Put("Packages", mxf.Refs())} },
		func(d *draft) {
			d.file.Put("EssenceDescription",
				mxf.Refs(mxf.NewSet("MultipleDescriptor").Put("FileDescriptors", mxf.Refs(d.descriptor))))
		},
		func(d *draft) { d.storage.Delete("EssenceDataObjects") },
		func(d *draft) { d.storage.Put("Packages", mxf.Refs(d.file)) },
		func(d *draft) { d.materialClip.Put("SourcePackageID", mxf.PackageID(mxf.UMID{})) },
	},
	rule.TrackPrimaryPackage:  {func(d *draft) { d.preface.Delete("PrimaryPackage") }},
	rule.TrackPackageUID:      {replace(klv.MustParseUL("060a2b34.01010105.01010f20.13000000"), 10, 0x0d)},
	rule.TrackTimecode:        {addTrack("Timecode", timecodeDefinition)},
	rule.TrackPartitionShared: {essenceInHeader},
	rule.TrackIndexPlace:      {order(headerPart, indexPart, essencePart, pngPart, notePart, footerPart)},
	rule.TrackHeaderFill:      {noHeaderFill},
	rule.TrackHeaderOpen:      {openHeader},
	rule.TrackKAG:             {editPart(indexPart, func(p *part) { p.pack.KAGSize = 512 })},
	rule.TrackPackFill:        {fillFirst(essencePart)},
	rule.TrackRIP:             {noRIP},
}

func TestFaults(t *testing.T) {
	planted := map[*rule.Rule]testkit.Fault{}
	for r, changes := range faults {
		planted[r] = func(t *testing.T, env imf.Env) {
			for i, c := range changes {
				found := check(t, c.source())
				if !found.Has(r) {
					t.Errorf("fault %d was not found", i)
				}
				for _, f := range found {
					env.Report(f)
				}
			}
		}
	}
	testkit.Faults(t, rule.TrackFile, planted)
}

func check(t *testing.T, src imf.Source) testkit.Findings {
	t.Helper()
	env, found := testkit.Env("")
	if err := Check(t.Context(), src, env); err != nil {
		t.Fatal(err)
	}
	return *found
}

func TestCheckAccepts(t *testing.T) {
	for name, c := range map[string]change{
		"as written":           all(),
		"other versions":       replace(containerLabel, 7, 1),
		"no ContainerDuration": without("EssenceLength"),
		"equal rates":          describe("SampleRate", "50/2"),
		"lower-case encoding":  describe("TextCharacterEncoding", "utf-8"),
		"other XML type":       describe("TextMIMEType", "Application/XML; charset=utf-8"),
		"child scheme":         describe("EventSchemeURIs", houseScheme+" "+simplescheme.URI),
		"YAML":                 withDocument(yamlDocument, filetype.YAML, houseScheme),
		"XML with a DTD":       withDocument(`<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>`, filetype.XML, houseScheme),
		"house JSON":           withDocument(`{"editRate": 25, "events": [{"at": 1}]}`, filetype.JSON, houseScheme),
		"Shift JIS": all(withDocument("\x89\x66\x91\x9c", filetype.Text, houseScheme),
			describe("TextCharacterEncoding", "Shift_JIS")),
		"ASCII as declared": all(withDocument(`<?xml version="1.0" encoding="iso-8859-1"?><a/>`, filetype.XML,
			houseScheme), describe("TextCharacterEncoding", "latin1")),
		"US-ASCII": all(withDocument(yamlDocument, filetype.YAML, houseScheme),
			describe("TextCharacterEncoding", "US-ASCII")),
		"UTF-16 by byte order": all(withDocument("\xff\xfea\x00", filetype.Text, houseScheme),
			describe("TextCharacterEncoding", "UTF-16LE")),
		"descriptive track": addTrack("SourceClip", descriptiveDefinition),
	} {
		if found := check(t, c.source()); len(found) > 0 {
			t.Errorf("%s: %v", name, found)
		}
	}
}

func TestCheckGoesOnAfterAFault(t *testing.T) {
	found := check(t, all(noRIP, withTrackNumber(1),
		order(headerPart, essencePart, indexPart, pngPart, footerPart), func(d *draft) {
			d.document = strings.Replace(xmlDocument, "café", "a,b", 1)
		}).source())
	inDocument := slices.ContainsFunc(found,
		func(f imf.Finding) bool { return f.Place.File == "draft.mxf (document)" && f.Place.Line == 7 })
	if !found.Has(rule.TrackRIP) || !found.Has(rule.TrackNumber) || !found.Has(rule.TrackStreamMissing) || !inDocument {
		t.Errorf("found %v", found)
	}
}

func TestRIPMustListTheStreams(t *testing.T) {
	d := newDraft()
	d.bytes = func(b []byte) []byte { b[len(b)-4-2*12+3]++; return b } // the last stream's BodySID
	if found := check(t, d.source()); !found.Has(rule.TrackRIP) {
		t.Errorf("found %v", found)
	}
}

func TestCheckOfACutFile(t *testing.T) {
	data := testkit.Must(io.ReadAll(change(noHeaderFill).source().Reader()))
	for size := 0; size < len(data); size += 7 {
		if !slices.ContainsFunc(check(t, imf.NewSource("cut.mxf", data[:size])),
			func(f imf.Finding) bool { return f.Severity == imf.SeverityError }) {
			t.Fatalf("no error in a file cut at %d", size)
		}
	}
}

// failingAt fails the nth read.
type failingAt struct {
	io.ReaderAt
	n *int
}

var errDisk = errors.New("the disk failed")

func (f failingAt) ReadAt(p []byte, off int64) (int, error) {
	*f.n--
	if *f.n < 0 {
		return 0, errDisk
	}
	return f.ReaderAt.ReadAt(p, off)
}

func TestCheckReturnsWhatStopsIt(t *testing.T) {
	src := newDraft().source()
	for reads, data := 0, src.Data; ; reads++ {
		left := reads
		src.Data = failingAt{data, &left}
		env, found := testkit.Env("")
		err := Check(t.Context(), src, env)
		if left >= 0 {
			break
		}
		if !errors.Is(err, errDisk) {
			t.Fatalf("after %d reads: got %v and %v", reads, err, *found)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Check(ctx, newDraft().source(), imf.Env{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
