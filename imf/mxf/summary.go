package mxf

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// A Summary describes any MXF file in a few lines. Its texts come from the
// file, and may hold anything.
type Summary struct {
	OperationalPattern string           `json:"operationalPattern"` // "OP1a", "OPAtom", or else the label
	Status             string           `json:"status"`             // of the header, such as "closed complete"
	MetadataFrom       PartitionKind    `json:"metadataFrom"`
	Writer             string           `json:"writer,omitempty"` // the last to change the file
	EssenceContainers  []UL             `json:"essenceContainers,omitempty"`
	Packages           []PackageSummary `json:"packages"`
}

// A PackageSummary describes a material or source package.
type PackageSummary struct {
	Kind       string         `json:"kind"` // "material", "source", or else the class
	ID         UMID           `json:"id"`
	Name       string         `json:"name,omitempty"`
	Descriptor string         `json:"descriptor,omitempty"` // its class
	Tracks     []TrackSummary `json:"tracks"`
}

// A TrackSummary describes a track.
type TrackSummary struct {
	ID       int64    `json:"id"`
	Name     string   `json:"name,omitempty"`
	Class    string   `json:"class"`
	Kind     string   `json:"kind"`               // "picture", "sound", "data", "timecode", "descriptive" or "other"
	EditRate imf.Rate `json:"editRate,omitzero"`  // zero for a static track
	Duration *int64   `json:"duration,omitempty"` // in edit units; nil if not known
	Timecode string   `json:"timecode,omitempty"` // the start of its first timecode component
}

// status gives a partition's state in words, such as "open incomplete".
func (p PartitionPack) status() string {
	if p.Kind == GenericStreamPartition {
		return ""
	}
	return [...]string{"open incomplete", "open complete", "closed incomplete", "closed complete"}[finality(p)]
}

// Summary describes the file from its header metadata.
func (r *Reader) Summary() Summary {
	s := Summary{
		OperationalPattern: patternName(r.metadataFrom.OperationalPattern),
		Status:             r.Header.status(),
		MetadataFrom:       r.metadataFrom.Kind,
		EssenceContainers:  r.metadataFrom.EssenceContainers,
		Packages:           []PackageSummary{},
	}
	for _, id := range r.Preface.Children("IdentificationList") {
		s.Writer = writerName(id)
	}
	for _, p := range r.Preface.Child("ContentStorageObject").Children("Packages") {
		s.Packages = append(s.Packages, r.summarizePackage(p))
	}
	return s
}

// writerName joins supplier, product and version, naming the supplier once.
func writerName(identification *Set) string {
	words := func(symbol string) []string { return strings.Fields(identification.Get(symbol).String()) }
	supplier := words("ApplicationSupplierName")
	product := words("ApplicationName")
	productStart := product[:min(len(supplier), len(product))]
	if slices.EqualFunc(supplier, productStart, strings.EqualFold) {
		supplier = nil
	}
	return strings.Join(slices.Concat(supplier, product, words("ApplicationVersionString")), " ")
}

func patternName(u UL) string {
	isPattern := u.IsSMPTE() && isUnder(u, patternNode)
	items, packages := u[12], u[13] // the complexity of each, from 1 to 3 in OP1a to OP3c
	isGeneralized := items >= 1 && items <= 3 && packages >= 1 && packages <= 3
	switch {
	case isPattern && items == 0x10:
		return "OPAtom"
	case isPattern && isGeneralized:
		return fmt.Sprintf("OP%d%c", items, 'a'+packages-1)
	}
	return u.String()
}

func (m *Metadata) summarizePackage(p *Set) PackageSummary {
	s := PackageSummary{Kind: p.Class.String(), Name: p.Get("PackageName").String(), Tracks: []TrackSummary{}}
	s.ID, _ = p.Get("PackageID").PackageID()
	if p.Is("MaterialPackage") {
		s.Kind = "material"
	} else if p.Is("SourcePackage") {
		s.Kind = "source"
	}
	if d := p.Child("EssenceDescription"); d != nil {
		s.Descriptor = d.Class.String()
	}
	for _, t := range p.Children("PackageTracks") {
		s.Tracks = append(s.Tracks, m.summarizeTrack(t))
	}
	return s
}

func (m *Metadata) summarizeTrack(t *Set) TrackSummary {
	segment := t.Child("TrackSegment")
	s := TrackSummary{Name: t.Get("TrackName").String(), Class: t.Class.String(), Kind: m.trackKind(segment)}
	s.ID, _ = t.Get("TrackID").Int()
	for _, symbol := range []string{"EditRate", "EventTrackEditRate"} {
		if rate, _ := t.Get(symbol).Rational(); rate.Valid() {
			s.EditRate = rate
		}
	}
	if n, ok := segment.Get("ComponentLength").Int(); ok && n >= 0 {
		s.Duration = &n
	}
	c := firstTimecode(segment)
	if c.Require("StartTimecode", "FramesPerSecond") == nil {
		var start timecode.Timecode
		start.Frames, _ = c.Get("StartTimecode").Int()
		start.Base, _ = c.Get("FramesPerSecond").Int()
		start.Drop, _ = c.Get("DropFrame").Bool()
		s.Kind = "timecode"
		if start.Check() == nil {
			s.Timecode = start.String()
		}
	}
	return s
}

func firstTimecode(segment *Set) *Set {
	if segment == nil || segment.Is("Timecode") {
		return segment
	}
	for _, c := range append(segment.Children("ComponentObjects"), segment.Child("InputSegment")) {
		if found := firstTimecode(c); found != nil {
			return found
		}
	}
	return nil
}

// trackKind names a component's data definition by bytes 9 to 13 of its label. Avid's
// files refer to a set that holds the label, and may use the older ids that do not
// start with 0103.
func (m *Metadata) trackKind(c *Set) string {
	u, _ := c.Get("ComponentDataDefinition").Label()
	if def := m.Lookup(imf.ID(u)); def != nil {
		u, _ = def.Get("DefinitionObjectIdentification").Label()
	}
	switch hex.EncodeToString(u[8:13]) {
	case "0103020101", "0103020102", "0103020103", "7f275e8177":
		return "timecode"
	case "0103020110":
		return "descriptive"
	case "0103020201", "6f3c8ce16c":
		return "picture"
	case "0103020202", "78e1ebe16c":
		return "sound"
	case "0103020203":
		return "data"
	}
	return "other"
}
