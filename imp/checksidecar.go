package imp

import (
	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// sidecarDocuments checks the Simple Scheme sidecars of the package, and those of
// its CPLs that are in other packages.
func (k *checker) sidecarDocuments() error {
	valid := map[imf.ID]bool{} // of the documents that have been checked
	for _, owner := range k.sidecarOwners() {
		if err := k.sidecarsOfCPL(owner, nil, valid); err != nil {
			return err
		}
	}
	return nil
}

// sidecarsOfCPL checks the documents of one CPL, which it reads if need be and
// playlist is nil. A document that is in valid is not checked by itself again.
func (k *checker) sidecarsOfCPL(owner imf.ID, playlist *cpl.Playlist, valid map[imf.ID]bool) error {
	for _, f := range k.p.sidecarsOf(owner) {
		if !f.Present || !f.mayHoldEvents() {
			continue
		}
		if _, checked := valid[f.ID]; !checked {
			readable, err := k.sidecarDocument(f)
			if err != nil {
				return err
			}
			valid[f.ID] = readable
		}
		if !valid[f.ID] {
			continue
		}
		if inv, it := k.p.locate(owner); inv != nil && playlist == nil {
			playlist, _ = inv.readCPL(it.Path, imf.Env{}) // its faults are reported with its package
		}
		if err := k.sidecarEvents(f, playlist); err != nil {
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

func (k *checker) sidecarDocument(f *sidecarFile) (readable bool, err error) {
	file, err := k.open(f.inv, f.item)
	if err != nil {
		k.report(rule.PackageFileUnreadable, f.inv.place(f.Path),
			"the sidecar cannot be read: %v", imf.Explain(err).Err)
		return false, nil
	}
	defer file.Close()
	summary, err := simplescheme.Check(k.ctx, file.Source, k.env)
	return summary.Valid || summary.Mendable, err
}

// sidecarEvents holds a sidecar's events to its images and to its composition,
// which is nil if no open package has it.
func (k *checker) sidecarEvents(f *sidecarFile, playlist *cpl.Playlist) error {
	doc, err := k.p.readSidecar(k.ctx, f, imf.Env{})
	if err != nil {
		return err
	}
	held := map[string]bool{"": true}
	for _, r := range doc.Resources {
		held[r.ID] = true
	}
	var end edge
	if playlist != nil {
		end = edgeAt(playlist.EditRate.Seconds(playlist.Duration), doc.EditRate)
	}
	at, zero := f.inv.place(f.Path), simplescheme.At(0)
	var dangling rule.Tally
	var outside rule.Counted[simplescheme.Event]
	for e, err := range doc.All() {
		if err != nil {
			return err
		}
		if m, _ := markers.FromFields(e.Fields); !held[m.Image] {
			dangling.Add(rule.SidecarImageMissing, at,
				"the image %.200q of event %.100q is not a sidecar of the CPL", m.Image, e.ID)
		}
		before := e.End.IsSet() && e.End.Compare(zero) <= 0 && e.Start != zero
		after := e.Start.IsSet() && e.Start.Compare(end.ceiling) >= 0
		if playlist != nil && (before || after) {
			outside.Add(e)
		}
	}
	dangling.Report(k.env)
	if outside.Count > 0 {
		k.report(rule.SidecarOutside, at, "CPL %s does not play %s of this sidecar, starting with %.80q",
			f.owner.Bare(), text.Count(outside.Count, "event"), outside.First.Summary())
	}
	return nil
}
