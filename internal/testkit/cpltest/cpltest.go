// Package cpltest writes small Composition Playlists for tests. It shares no
// code with package cpl, so the two cannot share a mistake.
package cpltest

import (
	"crypto/sha1"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// The Sequence elements that a Composition has prefixes for.
const (
	Image   = "cc:MainImageSequence"
	Audio   = "cc:MainAudioSequence"
	Markers = "MarkerSequence"
	Generic = "ev:SimpleSchemeGenericTimedEventsSequence"
)

// Intrinsic is the IntrinsicDuration of a Resource that gives none.
const Intrinsic = 1 << 40

// ID returns the id that stands for a name, or that the name spells.
func ID(name string) imf.ID {
	if id, err := imf.ParseID(name); err == nil {
		return id
	}
	sum := sha1.Sum([]byte(name))
	return imf.ID(sum[:16])
}

// A Resource plays a file, which is named as [ID] takes it.
type Resource struct {
	File                           string
	In, Length, Repeats, Intrinsic int64
	Markers                        []int64 // offsets
}

// A Track has Resources for each Segment.
type Track struct {
	Name, Element string
	Rate          imf.Rate // zero for the composition's
	Segments      [][]Resource
}

// Picture returns a main image track with the name "picture".
func Picture(segments ...[]Resource) Track {
	return Track{Name: "picture", Element: Image, Segments: segments}
}

// Shots returns Resources that each play a file from one frame up to another.
func Shots(file string, inAndOut ...int64) []Resource {
	var shots []Resource
	for i := 0; i < len(inAndOut); i += 2 {
		shots = append(shots, Resource{File: file, In: inAndOut[i], Length: inAndOut[i+1] - inAndOut[i]})
	}
	return shots
}

// RandomCut returns a few Segments of short Resources from the given files.
func RandomCut(rng *rand.Rand, files ...string) [][]Resource {
	segments := make([][]Resource, 1+rng.IntN(3))
	var last Resource
	for i := range segments {
		for range 1 + rng.IntN(4) {
			r := Resource{File: files[rng.IntN(len(files))], In: rng.Int64N(30), Length: 1 + rng.Int64N(15)}
			if rng.IntN(3) == 0 && last.File != "" {
				r.File, r.In = last.File, last.In+last.Length
			}
			if rng.IntN(5) == 0 {
				r.Repeats = 2 + rng.Int64N(3)
			}
			segments[i] = append(segments[i], r)
			last = r
		}
	}
	return segments
}

// A Frame is one edit unit of a file.
type Frame struct {
	File string
	N    int64
}

// Frames plays Segments one edit unit at a time.
func Frames(segments [][]Resource) []Frame {
	var frames []Frame
	for _, resources := range segments {
		for _, r := range resources {
			for n := range r.Length * max(r.Repeats, 1) {
				frames = append(frames, Frame{r.File, r.In + n%r.Length})
			}
		}
	}
	return frames
}

// Composition returns a 2016 CPL that starts at 01:00:00:00. Each file has a
// descriptor that says nothing.
func Composition(rate imf.Rate, tracks ...Track) string {
	w := writer{described: map[string]bool{}}
	for i := range tracks[0].Segments {
		fmt.Fprintf(&w.segments, "    <Segment>\n      <Id>%s</Id>\n      <SequenceList>\n", w.id())
		for _, t := range tracks {
			w.sequence(t, t.Segments[i])
		}
		w.segments.WriteString("      </SequenceList>\n    </Segment>\n")
	}
	timecodeRate := (rate.Num + rate.Den - 1) / rate.Den
	return fmt.Sprintf(playlist, ID(w.segments.String()), &w.descriptors, timecodeRate, rate.Spaced(), &w.segments)
}

const playlist = `<?xml version="1.0" encoding="UTF-8"?>
<CompositionPlaylist xmlns="http://www.smpte-ra.org/schemas/2067-3/2016"` +
	` xmlns:cc="http://www.smpte-ra.org/ns/2067-2/2020"` +
	` xmlns:ev="http://www.smpte-ra.org/ns/2067-206/2023/simple-scheme/cpl"` +
	` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Id>%s</Id>
  <IssueDate>2026-01-02T03:04:05Z</IssueDate>
  <Creator>a test</Creator>
  <ContentTitle>Café</ContentTitle>
  <EssenceDescriptorList>
%s  </EssenceDescriptorList>
  <CompositionTimecode>
    <TimecodeDropFrame>false</TimecodeDropFrame>
    <TimecodeRate>%d</TimecodeRate>
    <TimecodeStartAddress>01:00:00:00</TimecodeStartAddress>
  </CompositionTimecode>
  <EditRate>%s</EditRate>
  <SegmentList>
%s  </SegmentList>
</CompositionPlaylist>
`

type writer struct {
	descriptors, segments strings.Builder
	described             map[string]bool
	count                 int
}

func (w *writer) id() imf.ID {
	w.count++
	return ID(fmt.Sprint("part ", w.count))
}

func (w *writer) sequence(t Track, resources []Resource) {
	if resources == nil {
		return
	}
	fmt.Fprintf(&w.segments,
		"        <%s>\n          <Id>%s</Id>\n          <TrackId>%s</TrackId>\n          <ResourceList>\n",
		t.Element, w.id(), ID(t.Name))
	for _, r := range resources {
		w.resource(t, r)
	}
	fmt.Fprintf(&w.segments, "          </ResourceList>\n        </%s>\n", t.Element)
}

func (w *writer) resource(t Track, r Resource) {
	field := func(name string, value any) { fmt.Fprintf(&w.segments, "              <%s>%v</%[1]s>\n", name, value) }
	kind := "TrackFile"
	if t.Element == Markers {
		kind = "Marker"
	}
	fmt.Fprintf(&w.segments, "            <Resource xsi:type=\"%sResourceType\">\n", kind)
	field("Id", w.id())
	if t.Rate.Valid() {
		field("EditRate", t.Rate.Spaced())
	}
	if r.Intrinsic == 0 {
		r.Intrinsic = Intrinsic
	}
	field("IntrinsicDuration", r.Intrinsic)
	field("EntryPoint", r.In)
	field("SourceDuration", r.Length)
	if r.Repeats != 0 {
		field("RepeatCount", r.Repeats)
	}
	for _, offset := range r.Markers {
		field("Marker", fmt.Sprintf(`<Label scope="urn:example:markers">M%d</Label><Offset>%[1]d</Offset>`, offset))
	}
	if t.Element != Markers {
		encoding := ID("descriptor of " + r.File)
		field("SourceEncoding", encoding)
		field("TrackFileId", ID(r.File))
		if !w.described[r.File] {
			w.described[r.File] = true
			fmt.Fprintf(&w.descriptors, "    <EssenceDescriptor>\n      <Id>%s</Id>\n    </EssenceDescriptor>\n",
				encoding)
		}
	}
	w.segments.WriteString("            </Resource>\n")
}
