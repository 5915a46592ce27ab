package trackfile

import (
	"cmp"
	"errors"
	"math/big"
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
	others                                  int // further Timed Events descriptors

	report reporter // a fault that reading forgives
	lost   reporter // a fault that leaves a payload or its timing unknown
}

func openFile(src imf.Source, env imf.Env) (*file, error) {
	at := imf.Place{File: src.Name}
	r, err := mxf.NewReader(src, env)
	if errors.Is(err, mxf.ErrNotMXF) {
		return nil, at.Failf("%w: %w", ErrNotTimedEvents, mxf.ErrNotMXF).Advise("name an .mxf file")
	} else if err != nil {
		return nil, err
	}
	f := &file{Reader: r, src: src, storage: r.Preface.Child("ContentStorageObject")}
	var found *mxf.Set
	for _, pkg := range f.packages("SourcePackage") {
		top := pkg.Child("EssenceDescription")
		for _, d := range append([]*mxf.Set{top}, top.Children("FileDescriptors")...) {
			switch {
			case !d.Is(descriptorClass):
				found = cmp.Or(found, d)
			case f.descriptor == nil:
				f.filePackage, f.descriptor = pkg, d
			default:
				f.others++
			}
		}
	}
	if f.descriptor == nil {
		return nil, at.Failf("%w: %w", ErrNotTimedEvents, otherKind(r, found)).Advise("check that it is the file you meant")
	}
	f.track = f.describedTrack()
	return f, nil
}

// otherKind says what a file without Timed Events is.
func otherKind(r *mxf.Reader, descriptor *mxf.Set) error {
	switch labels := r.Header.EssenceContainers; {
	case slices.ContainsFunc(labels, timedTextLabel.Matches):
		return ErrTimedText
	case slices.ContainsFunc(labels, containerLabel.Matches):
		return errors.New("it has the Timed Events label, but no " + descriptorClass + " that can be read")
	case descriptor == nil:
		return errors.New("it describes no essence")
	}
	return errors.New("its essence is described by a " + descriptor.Class.String())
}

func (f *file) packages(class string) []*mxf.Set {
	return filter(f.storage.Children("Packages"), func(s *mxf.Set) bool { return s.Is(class) })
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(v T) bool { return !keep(v) })
}

func number(s *mxf.Set, property string) int64 {
	n, _ := s.Get(property).Int()
	return n
}

func label(s *mxf.Set, property string) mxf.UL {
	ul, _ := s.Get(property).Label()
	return ul
}

func umid(s *mxf.Set, property string) mxf.UMID {
	id, _ := s.Get(property).PackageID()
	return id
}

func rate(s *mxf.Set, property string) imf.Rate {
	r, _ := s.Get(property).Rational()
	return r
}

func definition(track *mxf.Set) mxf.UL {
	return label(track.Child("TrackSegment"), "ComponentDataDefinition")
}

// essenceTracks leaves out timecode and descriptive metadata.
func essenceTracks(pkg *mxf.Set) []*mxf.Set {
	return filter(pkg.Children("PackageTracks"), func(t *mxf.Set) bool { return !sharesPrefix(definition(t), timecodeDefinition, 12) })
}

// components gives what a track plays, in order.
func components(track *mxf.Set) []*mxf.Set {
	switch segment := track.Child("TrackSegment"); {
	case segment.Is("Sequence"):
		return segment.Children("ComponentObjects")
	case segment != nil:
		return []*mxf.Set{segment}
	}
	return nil
}

// describedTrack finds the descriptor's track by its link, else by its kind.
func (f *file) describedTrack() *mxf.Set {
	var data, other *mxf.Set
	for _, t := range essenceTracks(f.filePackage) {
		switch link := f.descriptor.Get("LinkedTrackID"); {
		case link.Exists() && link.String() == t.Get("TrackID").String():
			return t
		case definition(t).Matches(dataDefinition):
			data = cmp.Or(data, t)
		default:
			other = cmp.Or(other, t)
		}
	}
	return cmp.Or(data, other)
}

// plays reports whether a component is a clip of the Timed Events track.
func (f *file) plays(c *mxf.Set) bool {
	return c.Is("SourceClip") && umid(c, "SourcePackageID") == umid(f.filePackage, "PackageID") &&
		(number(c, "SourceTrackID") == number(f.track, "TrackID") || label(c, "ComponentDataDefinition").Matches(dataDefinition))
}

func (f *file) subDescriptors() []*mxf.Set {
	return filter(f.descriptor.Children("SubDescriptors"), func(s *mxf.Set) bool { return s.Is(subDescriptorClass) })
}

// describe reads all that the header metadata says.
func (f *file) describe() *Reader {
	if f.others > 0 {
		f.report(rule.TrackDataTrack.At(f.storage.Place(), "the file has %d Timed Events tracks, of which only the first is read", f.others+1))
	}
	d := Descriptor{
		EditRate: rate(f.track, "EditRate"),
		Duration: number(f.track.Child("TrackSegment"), "ComponentLength"),
		MIMEType: f.required(f.descriptor, "TextMIMEType"),
		Encoding: f.required(f.descriptor, "TextCharacterEncoding"),
		Schemes:  strings.Fields(f.required(f.descriptor, "EventSchemeURIs")),
	}
	if !d.EditRate.Valid() {
		d.EditRate = rate(f.descriptor, "SampleRate")
	}
	if !d.EditRate.Valid() {
		f.lost(rule.TrackProperty.At(f.descriptor.Place(), "neither the track nor the descriptor has a valid edit rate"))
	}
	if d.Duration <= 0 {
		d.Duration = max(number(f.descriptor, "EssenceLength"), 0)
	}
	r := &Reader{ID: umid(f.filePackage, "PackageID").ID(), Descriptor: d, Offset: f.offset(d.EditRate), descriptor: f.descriptor}
	for _, sub := range f.subDescriptors() {
		r.Resources = append(r.Resources, imf.Resource{ID: f.required(sub, propResourceID), MIMEType: f.required(sub, propResourceMIME)})
	}
	return r
}

func (f *file) required(s *mxf.Set, property string) string {
	value := s.Get(property).String()
	if value == "" {
		f.report(rule.TrackProperty.At(s.Place(), "the %s has no %s", s.Class, property))
	}
	return value
}

// offset finds where time zero of the events plays, and reports all that moves
// it, even if the shifts cancel out.
func (f *file) offset(fileRate imf.Rate) *big.Rat {
	total, shifted := f.originShift(f.track, fileRate), false
	for _, pkg := range f.packages("MaterialPackage") {
		for _, track := range pkg.Children("PackageTracks") {
			if shift := f.materialShift(track, fileRate); shift.Sign() != 0 && !shifted {
				total, shifted = shift.Add(shift, total), true
			}
		}
	}
	if total.Sign() == 0 {
		return nil
	}
	return total
}

// materialShift gives the first shift that a track applies to the events.
func (f *file) materialShift(track *mxf.Set, fallback imf.Rate) *big.Rat {
	all, at := components(track), new(big.Rat)
	if !slices.ContainsFunc(all, f.plays) {
		return at
	}
	r := rate(track, "EditRate")
	if !r.Valid() {
		r = fallback
	}
	origin := f.originShift(track, r)
	for _, c := range all {
		if f.plays(c) {
			start := number(c, "StartPosition")
			if shift := new(big.Rat).Sub(at, r.Seconds(start)); shift.Sign() != 0 {
				f.report(rule.TrackOffset.At(c.Place(), "the Material Package plays time zero of the events %s s from its start (StartPosition %d)", shift.FloatString(3), start))
				return shift.Add(shift, origin)
			}
		}
		at.Add(at, r.Seconds(number(c, "ComponentLength")))
	}
	return origin
}

// originShift gives how far a track's Origin moves the events.
func (f *file) originShift(track *mxf.Set, r imf.Rate) *big.Rat {
	n := number(track, "Origin")
	if n != 0 {
		f.report(rule.TrackOffset.At(track.Place(), "track %d has the Origin %d, not 0", number(track, "TrackID"), n))
	}
	t := r.Seconds(n)
	return t.Neg(t)
}
