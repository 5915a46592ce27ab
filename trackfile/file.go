package trackfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// A file is an MXF file with the sets that describe its Timed Events. Sets
// other than filePackage and descriptor may be nil.
type file struct {
	*mxf.Reader
	src        imf.Source
	partitions []mxf.Partition

	storage, filePackage, descriptor, track *mxf.Set

	otherDescriptors int // of Timed Events, which are not read

	report      reporter // a fault that reading forgives
	reportFatal reporter // a fault that leaves a payload or its timing unknown
}

func openFile(src imf.Source, env imf.Env) (*file, error) {
	at := imf.Place{File: src.Name}
	r, err := mxf.NewReader(src, env)
	if errors.Is(err, mxf.ErrNotMXF) {
		return nil, at.Failf("%w: %w", ErrNotTimedEvents, mxf.ErrNotMXF).Advise("name an .mxf file")
	}
	if err != nil {
		return nil, err
	}
	f := &file{Reader: r, src: src, storage: r.Preface.Child("ContentStorageObject")}
	var foreign *mxf.Set // the first descriptor of another kind
	for _, pkg := range f.packages("SourcePackage") {
		top := pkg.Child("EssenceDescription")
		for _, d := range append([]*mxf.Set{top}, top.Children("FileDescriptors")...) {
			switch {
			case !d.Is(descriptorClass):
				foreign = cmp.Or(foreign, d)
			case f.descriptor == nil:
				f.filePackage = pkg
				f.descriptor = d
			default:
				f.otherDescriptors++
			}
		}
	}
	if f.descriptor == nil {
		return nil, at.Failf("%w: %w", ErrNotTimedEvents, otherKind(r, foreign)).
			Advise("check that it is the file you meant")
	}
	f.track = f.describedTrack()
	return f, nil
}

// otherKind says what a file without Timed Events is.
func otherKind(r *mxf.Reader, descriptor *mxf.Set) error {
	switch labels := r.Header.EssenceContainers; {
	case slices.ContainsFunc(labels, timedTextLabel.Matches):
		return ErrTimedText
	case hasContainerLabel(labels):
		return errors.New("it has the Timed Events label, but no " + descriptorClass + " that can be read")
	case descriptor == nil:
		return errors.New("it describes no essence")
	}
	return errors.New("its essence is described by a " + descriptor.Class.String())
}

func (f *file) packages(class string) []*mxf.Set {
	return setsOfClass(f.storage.Children("Packages"), class)
}

// describedTrack finds the descriptor's track by its link, else by its kind.
func (f *file) describedTrack() *mxf.Set {
	var data, other *mxf.Set
	link := f.descriptor.Get("LinkedTrackID")
	for _, t := range essenceTracks(f.filePackage) {
		switch {
		case link.Exists() && link.String() == t.Get("TrackID").String():
			return t
		case dataDefinitionOf(t).Matches(dataDefinition):
			data = cmp.Or(data, t)
		default:
			other = cmp.Or(other, t)
		}
	}
	return cmp.Or(data, other)
}

// plays reports whether a component is a clip of the Timed Events track.
func (f *file) plays(c *mxf.Set) bool {
	if !c.Is("SourceClip") || getUMID(c, "SourcePackageID") != getUMID(f.filePackage, "PackageID") {
		return false
	}
	namesTrack := getInt(c, "SourceTrackID") == getInt(f.track, "TrackID")
	return namesTrack || getLabel(c, "ComponentDataDefinition").Matches(dataDefinition)
}

func (f *file) subDescriptors() []*mxf.Set {
	return setsOfClass(f.descriptor.Children("SubDescriptors"), subDescriptorClass)
}

// describe reads all that the header metadata says.
func (f *file) describe() *Reader {
	if f.otherDescriptors > 0 {
		f.report(rule.TrackDataTrack.At(f.storage.Place(),
			"the file has %d Timed Events tracks, of which only the first is read", f.otherDescriptors+1))
	}
	d := Descriptor{
		EditRate: getRate(f.track, "EditRate"),
		Duration: getInt(f.track.Child("TrackSegment"), "ComponentLength"),
		MIMEType: f.requiredText(f.descriptor, "TextMIMEType"),
		Encoding: f.requiredText(f.descriptor, "TextCharacterEncoding"),
		Schemes:  strings.Fields(f.requiredText(f.descriptor, "EventSchemeURIs")),
	}
	if !d.EditRate.Valid() {
		d.EditRate = getRate(f.descriptor, "SampleRate")
	}
	if !d.EditRate.Valid() {
		f.reportFatal(rule.TrackProperty.At(f.descriptor.Place(),
			"neither the track nor the descriptor has a valid edit rate"))
	}
	if d.Duration <= 0 {
		d.Duration = max(getInt(f.descriptor, "EssenceLength"), 0)
	}
	r := &Reader{
		ID:         getUMID(f.filePackage, "PackageID").ID(),
		Descriptor: d,
		Offset:     f.offset(d.EditRate),
		descriptor: f.descriptor,
	}
	for _, sub := range f.subDescriptors() {
		r.Resources = append(r.Resources, imf.Resource{
			ID:       f.requiredText(sub, propResourceID),
			MIMEType: f.requiredText(sub, propResourceMIME),
		})
	}
	return r
}

// requiredText returns a property as text, and reports it if that is empty.
func (f *file) requiredText(s *mxf.Set, property string) string {
	value := s.Get(property).String()
	if value == "" {
		f.report(rule.TrackProperty.At(s.Place(), "the %s has no %s", s.Class, property))
	}
	return value
}
