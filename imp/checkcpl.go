package imp

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/trackfile"
)

// An eventsFile is what the checks across files need of a Timed Events track
// file, so that it need not stay open.
type eventsFile struct {
	trackfile.Descriptor
	name   string
	regXML *etree.Element
}

// playlist checks a CPL, and then against the files it uses.
func (k *checker) playlist(name string) error {
	src, err := k.p.inv.load(name)
	if err != nil {
		return err
	}
	src = source.WithContext(k.ctx, src)
	playlist, err := cpl.CheckAndRead(src, k.env)
	if err != nil {
		return err
	}
	k.summary.Playlists++
	if playlist == nil { // the findings say why
		k.unread = true
		return nil
	}
	k.countSignature(playlist.Signed)
	k.trackFiles(playlist)
	for i := range playlist.Tracks {
		if t := &playlist.Tracks[i]; t.Kind == cpl.Events {
			if err := k.eventsTrack(playlist, t); err != nil {
				return err
			}
		}
	}
	return nil
}

// trackFiles finds each file of a playlist, and compares hashes with its PKL.
func (k *checker) trackFiles(playlist *cpl.Playlist) {
	k.elsewhere(playlist)
	compared := map[[2]string]bool{}
	for _, r := range fileResources(playlist) {
		id := r.TrackFileID
		k.used[id] = true
		if key := [2]string{string(id[:]), string(r.Hash)}; len(r.Hash) > 0 && !compared[key] {
			compared[key] = true
			k.resourceHash(r)
		}
	}
}

// elsewhere lists, in one finding, the track files that a supplemental package
// leaves to others. One that a package lists and lacks is an error instead.
func (k *checker) elsewhere(playlist *cpl.Playlist) {
	missing := slices.DeleteFunc(k.p.MissingTrackFiles(playlist), func(m MissingTrackFile) bool { return k.isListed(m.ID) })
	if len(missing) == 0 {
		return
	}
	const most = 20
	ids := text.List(missing, most, ", ", func(m MissingTrackFile) string { return m.ID.Bare() })
	if len(missing) > most {
		ids += ", which info lists"
	}
	at := imf.Place{File: playlist.Tracks[0].Place.File}
	broken := rule.PackageTrackFileAbsent
	if k.opt.Delivery {
		broken = rule.DeliveryTrackFileAbsent
	}
	k.report(broken, at, "the CPL uses %s from other packages: %s", text.Count(len(missing), "track file"), ids)
}

func (k *checker) resourceHash(r *cpl.Resource) {
	for _, inv := range k.p.inventories() {
		it := inv.byID[r.TrackFileID]
		if it == nil {
			continue
		}
		for _, e := range it.packed {
			switch {
			case e.hash == nil || e.algorithm != cmp.Or(r.HashAlgorithm, algorithmSHA1) || bytes.Equal(e.hash, r.Hash):
			case string(r.Hash) == encodeHash(e.hash): // as Transkoder has written it
				k.report(rule.PackageCPLHashTwice, r.Place, "the Hash of track file %s is that of the PKL, but encoded in base64 twice", r.TrackFileID)
			default:
				k.report(rule.PackageCPLHash, r.Place, "the Hash of track file %s is %s here, but %s at %s", r.TrackFileID, encodeHash(r.Hash), encodeHash(e.hash), e.place())
			}
		}
	}
}

// spare checks a track file that no Timed Events track led to.
func (k *checker) spare(it *item) error {
	if it.Kind != KindTrackFile || !it.Present {
		return nil
	}
	inv := k.p.inv
	if !k.used[it.ID] && !k.unread && len(k.p.playlists) > 0 && it.packed != nil {
		k.report(rule.PackageTrackFileUnused, inv.place(it.Path), "no CPL of the package uses track file %s", it.ID)
	}
	_, err := k.eventsFile(it.ID, nil)
	return err
}

// eventsFile checks a track file once, and returns nil if it is absent or cannot
// be read as Timed Events. That is a fault if it is used as such by user.
func (k *checker) eventsFile(id imf.ID, user *cpl.Resource) (*eventsFile, error) {
	inv, it := k.p.locate(id)
	if inv == nil {
		return nil, nil
	}
	if it.first != nil { // one file under several Ids, of which at most one is its own
		it = it.first
	}
	if file, done := k.events[it]; done {
		return file, nil
	}
	k.events[it] = nil
	f, err := k.open(inv, it)
	if err != nil {
		it.Present, it.absence = false, err
		return nil, nil
	}
	defer f.Close()
	k.ownIDs[it] = headerID(f, it.ID)
	if user == nil && !trackfile.Detect(f.Source) {
		return nil, nil
	}
	r, err := trackfile.NewReader(f.Source, imf.Env{})
	if user != nil && errors.Is(err, trackfile.ErrNotTimedEvents) {
		k.report(rule.PackageNotTimedEvents, user.Place, "%v", causeOf(err))
		return nil, nil
	}
	k.summary.TrackFiles++
	if err := trackfile.Check(k.ctx, f.Source, k.env); err != nil {
		return nil, err
	}
	if err == nil { // else Check has said why
		regXML, _ := r.RegXML()
		k.events[it] = &eventsFile{r.Descriptor, f.Name, regXML}
	}
	return k.events[it], nil
}

// causeOf returns an error's text without its advice.
func causeOf(err error) string {
	e := imf.Explain(err)
	e.Advice = ""
	return e.Error()
}

// eventsTrack holds a track to its files. [cpl.Check] has held it to the
// descriptors in the CPL, so where those are right there is no more to find.
func (k *checker) eventsTrack(playlist *cpl.Playlist, t *cpl.Track) error {
	var first *eventsFile
	firstTrue, described := true, map[[2]imf.ID]bool{}
	for i := range t.Resources {
		r := &t.Resources[i]
		file, err := k.eventsFile(r.TrackFileID, r)
		if err != nil {
			return err
		}
		if file == nil {
			continue
		}
		key := [2]imf.ID{r.TrackFileID, r.SourceEncoding}
		isTrue, seen := described[key]
		if !seen {
			isTrue = k.descriptor(playlist, r, file)
			described[key] = isTrue
		}
		if first == nil {
			first, firstTrue = file, isTrue
		}
		if !seen && !(isTrue && firstTrue) {
			k.homogeneous(t, r, file, first)
		}
		if t.Sequence != cpl.Custom {
			k.timing(t, r, file)
		}
	}
	return nil
}

// descriptor reports whether the CPL has the descriptor of a file.
func (k *checker) descriptor(playlist *cpl.Playlist, r *cpl.Resource, file *eventsFile) bool {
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

// homogeneous leaves out what belongs to one file, such as its length (9.2.2).
func (k *checker) homogeneous(t *cpl.Track, r *cpl.Resource, file, first *eventsFile) {
	differ := func(broken *rule.Rule, field, a, b string) {
		k.report(broken, r.Place, "%s is %.200q in %s, but %.200q in %s of the same track", field, a, file.name, b, first.name)
	}
	if !strings.EqualFold(file.Encoding, first.Encoding) {
		differ(rule.CPLEventsHomogeneous, "TextCharacterEncoding", file.Encoding, first.Encoding)
	}
	if !strings.EqualFold(file.MIMEType, first.MIMEType) {
		differ(rule.CPLEventsHomogeneous, "TextMIMEType", file.MIMEType, first.MIMEType)
	}
	if !slices.Equal(file.Schemes, first.Schemes) {
		differ(rule.CPLEventsHomogeneous, "EventSchemeURIs", strings.Join(file.Schemes, " "), strings.Join(first.Schemes, " "))
	}
	if t.Sequence != cpl.Custom && !file.EditRate.Equal(first.EditRate) {
		differ(rule.CPLEventsRates, "the edit rate", file.EditRate.String(), first.EditRate.String())
	}
}

// timing checks a Resource of Annex B against what only its file says (B.2).
func (k *checker) timing(t *cpl.Track, r *cpl.Resource, file *eventsFile) {
	given := cmp.Or(r.Descriptor, &trackfile.Descriptor{})
	if file.Duration > 0 && file.Duration != given.Duration && file.Duration != r.IntrinsicDuration {
		k.report(rule.CPLEventsIntrinsic, r.Place, "IntrinsicDuration is %d, but the duration of %s is %d", r.IntrinsicDuration, file.name, file.Duration)
	}
	if t.Sequence == cpl.Media && !file.EditRate.Equal(given.EditRate) && !file.EditRate.Equal(r.EditRate) {
		k.report(rule.CPLEventsResourceRate, r.Place, "the Resource's EditRate is %s, but that of %s is %s", r.EditRate, file.name, file.EditRate)
	}
}

// trackFileID returns the id that any IMF track file has in its header (ST
// 2067-2 7.3.1), or zero if that cannot be read: picture and sound files are
// not ours to judge.
func (k *checker) trackFileID(it *item) imf.ID {
	if id, opened := k.ownIDs[it]; opened {
		return id
	}
	f, err := k.open(it.in, it)
	if err != nil {
		return imf.ID{}
	}
	defer f.Close()
	return headerID(f, it.ID)
}

// headerID is trackFileID for an open file, which is listed under an id.
func headerID(f *source.File, listed imf.ID) imf.ID {
	if source.IsStream(f) {
		// A header that is not final sends the reader to the footer, which is
		// worth a pass over a zipped picture only before we find fault.
		head := f.Source
		head.Size = min(head.Size, usualHeaderSize)
		if id, err := packageID(head); err == nil && (id == listed || id.IsZero()) {
			return id
		}
	}
	id, _ := packageID(f.Source)
	return id
}

// usualHeaderSize holds the header metadata of nearly any track file.
const usualHeaderSize = 256 << 10

func packageID(src imf.Source) (imf.ID, error) {
	r, err := mxf.NewReader(src, imf.Env{})
	if err != nil {
		return imf.ID{}, err
	}
	data := r.Preface.Child("ContentStorageObject").Children("EssenceDataObjects")
	if len(data) == 0 {
		return imf.ID{}, nil
	}
	umid, _ := data[0].Get("LinkedPackageID").PackageID()
	return umid.ID(), nil
}
