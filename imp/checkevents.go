package imp

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/trackfile"
)

// An eventsFile is what the checks across files need of a Timed Events track
// file, so that it need not stay open.
type eventsFile struct {
	trackfile.Descriptor
	name   string
	regXML *etree.Element
}

// checkEventsFile checks a track file once, and returns nil if it is absent or cannot
// be read as Timed Events. That is a fault if usedBy, a Resource of a Timed Events
// track, is not nil.
func (k *checker) checkEventsFile(id imf.ID, usedBy *cpl.Resource) (*eventsFile, error) {
	it := k.p.locate(id)
	if it == nil {
		return nil, nil
	}
	if it.aliasOf != nil { // one file under several Ids, of which at most one is its own
		it = it.aliasOf
	}
	if file, done := k.events[it]; done {
		return file, nil
	}
	k.events[it] = nil
	f, err := k.open(it)
	if err != nil {
		it.setUnreadable(err)
		return nil, nil
	}
	defer f.Close()
	if usedBy != nil {
		f.Source = it.inv.cache.attachMemo(f.Source)
	}
	f.Source = source.WithMemo(f.Source)
	k.ownIDs[it] = headerID(f, it.ID)
	if usedBy == nil && !trackfile.Detect(f.Source) {
		return nil, nil
	}
	r, readErr := trackfile.NewReader(f.Source, imf.Env{})
	if usedBy != nil && errors.Is(readErr, trackfile.ErrNotTimedEvents) {
		k.report(rule.PackageNotTimedEvents, usedBy.Place, "%v", causeOf(readErr))
		return nil, nil
	}
	k.summary.TrackFiles++
	if err := trackfile.Check(k.ctx, f.Source, k.env); err != nil {
		return nil, err
	}
	if readErr == nil { // else Check has said why
		regXML, _ := r.RegXML()
		k.events[it] = &eventsFile{Descriptor: r.Descriptor, name: f.Name, regXML: regXML}
	}
	return k.events[it], nil
}

// checkEventsTrack compares a track with its files. [cpl.Check] has already compared the
// CPL's descriptors with each other, so files are compared with each other only where one
// differs from its descriptor.
func (k *checker) checkEventsTrack(playlist *cpl.Playlist, t *cpl.Track) error {
	type description struct{ file, descriptor imf.ID }
	compared := map[description]bool{}
	var first *eventsFile
	var firstMatches bool
	for i := range t.Resources {
		r := &t.Resources[i]
		file, err := k.checkEventsFile(r.TrackFileID, r)
		if err != nil {
			return err
		}
		if file == nil {
			continue
		}
		described := description{r.TrackFileID, r.SourceEncoding}
		if !compared[described] {
			compared[described] = true
			matches := k.checkDescriptor(playlist, r, file)
			if first == nil {
				first, firstMatches = file, matches
			}
			if !matches || !firstMatches {
				k.checkHomogeneous(t, r, file, first)
			}
		}
		if t.Sequence != cpl.Custom {
			k.checkTiming(t, r, file)
		}
	}
	return nil
}

// checkDescriptor reports whether the CPL's copy of a file's descriptor matches the file.
func (k *checker) checkDescriptor(playlist *cpl.Playlist, r *cpl.Resource, file *eventsFile) bool {
	given, at := playlist.RegXML(r.SourceEncoding)
	if given == nil || file.regXML == nil {
		return false
	}
	differences := compareRegXML("", given, file.regXML)
	for _, d := range differences {
		k.report(rule.PackageDescriptor, at, "%s is %s in the CPL, but %s in %s", d.field, d.inCPL, d.inFile, file.name)
	}
	return len(differences) == 0
}

// checkHomogeneous compares what all the files of a track must share (9.2.2).
func (k *checker) checkHomogeneous(t *cpl.Track, r *cpl.Resource, file, first *eventsFile) {
	differ := func(broken *rule.Rule, field, a, b string) {
		k.report(broken, r.Place,
			"%s is %.200q in %s, but %.200q in %s of the same track", field, a, file.name, b, first.name)
	}
	if !strings.EqualFold(file.Encoding, first.Encoding) {
		differ(rule.CPLEventsHomogeneous, "TextCharacterEncoding", file.Encoding, first.Encoding)
	}
	if !strings.EqualFold(file.MIMEType, first.MIMEType) {
		differ(rule.CPLEventsHomogeneous, "TextMIMEType", file.MIMEType, first.MIMEType)
	}
	if !slices.Equal(file.Schemes, first.Schemes) {
		differ(rule.CPLEventsHomogeneous, "EventSchemeURIs",
			strings.Join(file.Schemes, " "), strings.Join(first.Schemes, " "))
	}
	if t.Sequence != cpl.Custom && !file.EditRate.Equal(first.EditRate) {
		differ(rule.CPLEventsRates, "the edit rate", file.EditRate.String(), first.EditRate.String())
	}
}

// checkTiming checks a Resource of Annex B against what only its file says (B.2).
func (k *checker) checkTiming(t *cpl.Track, r *cpl.Resource, file *eventsFile) {
	// Where the CPL's descriptor agrees with the file, cpl.Check has reported the fault.
	given := cmp.Or(r.Descriptor, &trackfile.Descriptor{})
	durationDiffers := file.Duration > 0 && file.Duration != given.Duration
	rateDiffers := !file.EditRate.Equal(given.EditRate)
	if durationDiffers && file.Duration != r.IntrinsicDuration {
		k.report(rule.CPLEventsIntrinsic, r.Place,
			"IntrinsicDuration is %d, but the duration of %s is %d", r.IntrinsicDuration, file.name, file.Duration)
	}
	if t.Sequence == cpl.Media && rateDiffers && !file.EditRate.Equal(r.EditRate) {
		k.report(rule.CPLEventsResourceRate, r.Place,
			"the Resource's EditRate is %s, but that of %s is %s", r.EditRate, file.name, file.EditRate)
	}
}
