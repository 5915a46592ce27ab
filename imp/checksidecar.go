package imp

import (
	"math/big"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// checkSidecarDocuments checks the Simple Scheme sidecars of the package, and those of
// its CPLs that are in other packages.
func (k *checker) checkSidecarDocuments() error {
	for _, owner := range k.sidecarOwners() {
		if err := k.checkSidecarsOfCPL(owner, nil); err != nil {
			return err
		}
	}
	return nil
}

// checkSidecarsOfCPL checks the documents of one CPL, which it reads itself if playlist is nil.
func (k *checker) checkSidecarsOfCPL(owner imf.ID, playlist *cpl.Playlist) error {
	for _, f := range k.p.sidecarsOf(owner) {
		if !f.Present || !f.mayHoldEvents() {
			continue
		}
		summary, err := k.checkSidecarDocument(f)
		if err != nil {
			return err
		}
		if !summary.Valid && !summary.Mendable {
			continue
		}
		if it := k.p.locate(owner); it != nil && playlist == nil {
			playlist, _ = it.inv.readCPL(it.Path, imf.Env{}) // its faults are reported with its package
		}
		if err := k.checkSidecarEvents(f, summary.EditRate, playlist); err != nil {
			return err
		}
	}
	return nil
}

// sidecarOwners returns the package's CPLs and those that its maps name, each once.
func (k *checker) sidecarOwners() []imf.ID {
	var owners []imf.ID
	seen := map[imf.ID]bool{}
	add := func(id imf.ID) {
		if !seen[id] {
			seen[id] = true
			owners = append(owners, id)
		}
	}
	for _, playlist := range k.p.playlists {
		add(playlist.ID)
	}
	for _, s := range k.p.Sidecars {
		for _, id := range s.CPLs {
			add(id)
		}
	}
	return owners
}

// checkSidecarDocument checks a document once, however many CPLs it belongs to.
func (k *checker) checkSidecarDocument(f *sidecarFile) (simplescheme.Summary, error) {
	if summary, done := k.sidecars[f.ID]; done {
		return summary, nil
	}
	k.sidecars[f.ID] = simplescheme.Summary{}
	file, err := k.open(f.inventoryItem)
	if err != nil {
		k.report(rule.PackageFileUnreadable, f.inv.place(f.Path),
			"the sidecar cannot be read: %v", imf.Explain(err).Err)
		return simplescheme.Summary{}, nil
	}
	defer file.Close()
	k.sidecars[f.ID], err = simplescheme.Check(k.ctx, file.Source, k.env)
	return k.sidecars[f.ID], err
}

// checkSidecarEvents compares a sidecar's events, which count at rate, with its images and
// with its composition. The playlist is nil if no open package has it.
func (k *checker) checkSidecarEvents(f *sidecarFile, rate imf.Rate, playlist *cpl.Playlist) error {
	file, err := k.open(f.inventoryItem)
	if err != nil {
		return err
	}
	defer file.Close()
	_, images := f.neighbours()
	start := edgeAt(new(big.Rat), rate)
	var end edge
	if playlist != nil {
		end = edgeAt(secondsOf(playlist), rate)
	}
	at := f.inv.place(f.Path)
	var dangling rule.Tally
	var outside eventCount
	check := func(e simplescheme.Event) {
		marker, _ := markers.FromFields(e.Fields)
		if marker.Image != "" && images[marker.Image] == "" {
			dangling.Add(rule.SidecarImageMissing, at,
				"the image %.200q of event %.100q is not a sidecar of the CPL", marker.Image, e.ID)
		}
		if playlist != nil && liesOutside(e, start, end) {
			outside.add(e)
		}
	}
	if _, err := simplescheme.Scan(file.Source, check, imf.Env{}); err != nil {
		return err
	}
	dangling.Report(k.env)
	if outside.count > 0 {
		k.report(rule.SidecarOutside, at, "CPL %s does not play %s of this sidecar, starting with %.80q",
			f.owner.Bare(), text.Count(outside.count, "event"), outside.first)
	}
	return nil
}

// checkSidecarMaps checks that each entry of a sidecar map names an asset and CPLs that exist.
func (k *checker) checkSidecarMaps() {
	inv := k.p.inv
	for _, it := range inv.items {
		if it.sidecarMap == nil {
			continue
		}
		for _, e := range it.sidecarMap.entries {
			at := it.sidecarMap.doc.Place(e.el)
			if k.used[e.id] {
				k.report(rule.SidecarIsTrackFile, at, "sidecar %s is also a track file of a composition", e.id)
			} else if inv.byID[e.id] == nil && !inv.hasUnreadList {
				k.report(rule.SidecarNotPacked, at, "sidecar %s is not an asset of the package", e.id)
			}
			for _, id := range e.cpls {
				if !k.namedCPLs[id] && !k.isListed(id) {
					k.report(rule.SidecarCPLAbsent, at, "sidecars belong to CPL %s, which is in another package", id)
				}
				k.namedCPLs[id] = true
			}
		}
	}
}
