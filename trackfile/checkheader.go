package trackfile

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// checkHeader checks the Preface, the packages and their tracks.
func (f *file) checkHeader() {
	f.checkPreface()
	uid := getUMID(f.filePackage, "PackageID")
	if uid != mxf.NewUMID(uid.ID()) || uid.ID().IsZero() {
		f.report(rule.TrackPackageUID.At(f.filePackage.Place(),
			"the File Package's UMID %s is not the IMF prefix and a UUID", uid))
	}
	f.checkLinks()
	material := f.packages("MaterialPackage")
	if len(material) != 1 {
		f.report(rule.TrackStructure.At(f.storage.Place(), "there are %d Material Packages, not one", len(material)))
	}
	f.checkTracks(f.filePackage, "File Package")
	for _, t := range f.filePackage.Children("PackageTracks") {
		if t != f.track && getInt(t, "Origin") != 0 {
			f.report(rule.TrackTiming.At(t.Place(), "track %s of the File Package has the Origin %s, not 0",
				t.Get("TrackID"), t.Get("Origin")))
		}
	}
	timed := []*mxf.Set{f.track}
	if len(material) > 0 {
		track := f.checkTracks(material[0], "Material Package")
		if track != nil && !slices.ContainsFunc(mxftrack.Components(track), f.plays) {
			f.report(rule.TrackStructure.At(track.Place(),
				"the Material Package's track does not play the File Package's"))
		}
		timed = append(timed, track)
	}
	f.checkTiming(setsOfClass(timed, "TimelineTrack"))
}

func (f *file) checkPreface() {
	at := f.Preface.Place()
	var containers []mxf.UL
	for _, v := range f.Preface.Get("EssenceContainers").Elements() {
		ul, _ := v.Label()
		containers = append(containers, ul)
	}
	f.checkLabels("the Preface", at, getLabel(f.Preface, "OperationalPattern"), containers)
	header := f.Header
	f.checkLabels("the header partition pack", f.at(header.Offset), header.OperationalPattern, header.EssenceContainers)
	if primary, _ := f.Preface.Get("PrimaryPackage").UUID(); primary != f.filePackage.ID() {
		f.report(rule.TrackPrimaryPackage.At(at, "the PrimaryPackage is absent or is not the File Package"))
	}
}

func (f *file) checkLabels(where string, at imf.Place, pattern mxf.UL, containers []mxf.UL) {
	const qualifier = 14 // the index of the byte that follows the pattern itself
	switch {
	case !sharesPrefix(pattern, op1a, qualifier):
		f.report(rule.TrackPattern.At(at, "%s has the operational pattern %s, not OP1a", where, pattern))
	case pattern[qualifier]&0x0f != op1a[qualifier]: // only the low bits are assigned
		f.report(rule.TrackPatternQualifier.At(at, "in %s, byte 15 of the OP1a label is %02x, not 01",
			where, pattern[qualifier]))
	}
	switch {
	case !hasContainerLabel(containers):
		f.report(rule.TrackContainerLabel.At(at, "%s does not list the essence container %s", where, containerLabel))
	case len(containers) > 1:
		f.report(rule.TrackContainerExtra.At(at, "%s lists %d essence containers", where, len(containers)))
	}
}

func (f *file) checkLinks() {
	if n := len(setsOfClass(f.Sets, "ContentStorage")); n != 1 {
		f.report(rule.TrackStructure.At(f.storage.Place(), "there are %d ContentStorage sets, not one", n))
	}
	if top := f.filePackage.Child("EssenceDescription"); top != f.descriptor {
		f.report(rule.TrackStructure.At(top.Place(), "the File Package's descriptor is a %s", top.Class))
	}
	if n := len(f.storage.Children("EssenceDataObjects")); n != 1 {
		f.report(rule.TrackStructure.At(f.storage.Place(), "there are %d EssenceContainerData sets, not one", n))
	} else if getInt(f.essenceData(), "EssenceStreamID") == 0 {
		f.report(rule.TrackStructure.At(f.storage.Place(),
			"the EssenceContainerData does not link the File Package to a stream"))
	}
	link := f.descriptor.Get("LinkedTrackID")
	trackID := f.track.Get("TrackID")
	if link.Exists() && f.track != nil && link.String() != trackID.String() {
		f.report(rule.TrackStructure.At(f.descriptor.Place(),
			"the descriptor's LinkedTrackID %s is not that of the Data Track, %s", link, trackID))
	}
}

// checkTracks returns the package's essence track, if it has just one.
func (f *file) checkTracks(pkg *mxf.Set, name string) *mxf.Set {
	for _, t := range pkg.Children("PackageTracks") {
		timecodes := setsOfClass(mxftrack.Components(t), "Timecode")
		if len(timecodes) > 0 {
			f.report(rule.TrackTimecode.At(t.Place(), "track %s of the %s is a timecode track", t.Get("TrackID"), name))
		}
	}
	tracks := essenceTracks(pkg)
	if len(tracks) != 1 {
		f.report(rule.TrackDataTrack.At(pkg.Place(), "the %s has %d essence tracks, not one", name, len(tracks)))
		return nil
	}
	track := tracks[0]
	if !track.Is("TimelineTrack") || !dataDefinitionOf(track).Matches(dataDefinition) {
		f.report(rule.TrackDataTrack.At(track.Place(), "the %s's track is not a timeline track of data essence", name))
	}
	clips := setsOfClass(mxftrack.Components(track), "SourceClip")
	if len(clips) != 1 {
		f.report(rule.TrackStructure.At(track.Place(), "the %s's track has %d SourceClips, not one", name, len(clips)))
	}
	return track
}

// checkTiming requires one rate and one duration, wherever they are stated: a
// CPL has to agree with all of them (B.2).
func (f *file) checkTiming(tracks []*mxf.Set) {
	var firstRate imf.Rate
	checkRate := func(s *mxf.Set, property string) {
		if !s.Get(property).Exists() {
			return
		}
		switch r := getRate(s, property); {
		case !r.Valid():
			f.report(rule.TrackTiming.At(s.Place(), "the %s's %s %s is not a rate", s.Class, property, r))
		case !firstRate.Valid():
			firstRate = r
		case !r.Equal(firstRate):
			f.report(rule.TrackTiming.At(s.Place(), "the %s's %s is %s, but the File Package's track has %s",
				s.Class, property, r, firstRate))
		}
	}
	var firstDuration int64
	checkDuration := func(s *mxf.Set, property string) {
		if !s.Get(property).Exists() {
			return
		}
		switch n := getInt(s, property); {
		case n <= 0:
			f.report(rule.TrackTiming.At(s.Place(), "the %s's duration is %d, so nothing can be played", s.Class, n))
		case firstDuration == 0:
			firstDuration = n
		case n != firstDuration:
			f.report(rule.TrackTiming.At(s.Place(), "the %s's duration is %d, but the File Package's track has %d",
				s.Class, n, firstDuration))
		}
	}
	for _, t := range tracks {
		checkRate(t, "EditRate")
		checkDuration(t.Child("TrackSegment"), "ComponentLength")
		if components := mxftrack.Components(t); len(components) == 1 {
			checkDuration(components[0], "ComponentLength")
		}
	}
	checkRate(f.descriptor, "SampleRate")
	checkDuration(f.descriptor, "EssenceLength")
}
