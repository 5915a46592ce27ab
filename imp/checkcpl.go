package imp

import (
	"bytes"
	"cmp"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// checkCPL checks a CPL by itself, and then against the files it uses.
func (k *checker) checkCPL(name string) error {
	parsed, err := k.checkCPLAlone(name)
	if err != nil {
		return err
	}
	k.summary.Playlists++
	if parsed == nil { // the findings say why
		k.hasUnreadCPL = true
		return nil
	}
	playlist := parsed.playlist
	k.countSignature(playlist.Signed)
	k.checkTrackFileUses(playlist)
	for i := range playlist.Tracks {
		t := &playlist.Tracks[i]
		if t.Kind != cpl.Events {
			continue
		}
		if err := k.checkEventsTrack(playlist, t); err != nil {
			return err
		}
	}
	return nil
}

// checkCPLAlone reports the faults that a CPL shows without its files.
func (k *checker) checkCPLAlone(name string) (*parsedCPL, error) {
	if cache := k.opt.Cache; cache != nil {
		if checked := cache.playlists[k.p.inv.label(name)]; checked != nil {
			reportAll(checked.faults, k.env)
			return checked.parsedCPL, nil
		}
	}
	return k.p.inv.checkAndParseCPL(k.ctx, name, k.env)
}

// checkTrackFileUses finds each file of a playlist, and compares hashes with its PKL.
func (k *checker) checkTrackFileUses(playlist *cpl.Playlist) {
	k.reportFilesElsewhere(playlist)
	type statedHash struct {
		file imf.ID
		hash string
	}
	compared := map[statedHash]bool{}
	for _, r := range fileResources(playlist) {
		k.used[r.TrackFileID] = true
		stated := statedHash{r.TrackFileID, string(r.Hash)}
		if len(r.Hash) > 0 && !compared[stated] {
			compared[stated] = true
			k.checkResourceHash(r)
		}
	}
}

// reportFilesElsewhere lists, in one finding, the track files that a supplemental package
// leaves to others. One that a package lists and lacks is an error instead.
func (k *checker) reportFilesElsewhere(playlist *cpl.Playlist) {
	missing := filter(k.p.MissingTrackFiles(playlist), func(m MissingTrackFile) bool { return !k.isListed(m.ID) })
	if len(missing) == 0 {
		return
	}
	ids := text.List(missing, maxListed, ", ", func(m MissingTrackFile) string { return m.ID.Bare() })
	if len(missing) > maxListed {
		ids += ", which info lists"
	}
	at := imf.Place{File: playlist.Tracks[0].Place.File}
	broken := rule.PackageTrackFileAbsent
	if k.opt.Delivery {
		broken = rule.DeliveryTrackFileAbsent
	}
	k.report(broken, at, "the CPL uses %s from other packages: %s", text.Count(len(missing), "track file"), ids)
}

func (k *checker) checkResourceHash(r *cpl.Resource) {
	for _, inv := range k.p.inventories() {
		it := inv.byID[r.TrackFileID]
		if it == nil {
			continue
		}
		for _, e := range it.packed {
			canCompare := e.hash != nil && e.algorithm == cmp.Or(r.HashAlgorithm, algorithmSHA1)
			switch {
			case !canCompare || bytes.Equal(e.hash, r.Hash):
			case string(r.Hash) == encodeHash(e.hash): // as Transkoder has written it
				k.report(rule.PackageCPLHashTwice, r.Place,
					"the Hash of track file %s is that of the PKL, but encoded in base64 twice", r.TrackFileID)
			default:
				k.report(rule.PackageCPLHash, r.Place, "the Hash of track file %s is %s here, but %s at %s",
					r.TrackFileID, encodeHash(r.Hash), encodeHash(e.hash), e.place())
			}
		}
	}
}

// checkUnusedTrackFile reports a track file that no CPL uses. It also checks the content
// of a Timed Events file that no track has led to.
func (k *checker) checkUnusedTrackFile(it *inventoryItem) error {
	if it.Kind != KindTrackFile || !it.Present {
		return nil
	}
	inv := k.p.inv
	knowsAllUses := len(k.p.playlists) > 0 && !k.hasUnreadCPL
	if knowsAllUses && !k.used[it.ID] && it.packed != nil {
		k.report(rule.PackageTrackFileUnused, inv.place(it.Path), "no CPL of the package uses track file %s", it.ID)
	}
	_, err := k.checkEventsFile(it.ID, nil)
	return err
}
