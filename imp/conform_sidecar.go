package imp

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

func (k *conformer) carrySidecars() error {
	k.brought = map[imf.ID]bool{}
	for _, c := range k.carried.ofKind(CarrierSidecar) {
		if err := k.checkSidecarName(c); err != nil {
			return err
		}
		if err := k.carrySidecar(c); err != nil {
			return err
		}
	}
	if len(k.left) == 0 {
		k.noteOtherSidecars()
	}
	return nil
}

// checkSidecarName refuses to give the new cut two sidecars of one name. A file
// cannot be replaced under its own name, and a sidecar has no other identity.
func (k *conformer) checkSidecarName(c carrier) error {
	for _, present := range k.p.sidecarsOf(k.source.ID) {
		staysTied := k.playlist == nil || k.out.InPlace && present.inv == k.p.inv
		if staysTied && strings.EqualFold(path.Base(present.Path), path.Base(c.sidecar.Path)) {
			return present.inv.place(present.Path).Failf("the new cut already has a sidecar with the name of %s", c).
				Advise("take it out with remove, or carry something else with %s", imf.OptionTrack)
		}
	}
	return nil
}

func (k *conformer) carrySidecar(c carrier) error {
	doc, err := k.from.readSidecar(k.ctx, c.sidecar, k.env)
	if err != nil {
		return err
	}
	form, err := c.sidecar.form()
	if err != nil {
		return err
	}
	before, err := flatten.Document(k.ctx, k.old, doc, c.place(), flatten.Options{}, k.only(rule.EventsNotPlayed))
	if err != nil {
		return err
	}
	report := k.newReport(c)
	if err := k.follow(&report, before, c.place()); err != nil {
		return err
	}
	opt := flatten.Options{Cut: tlcbridge.Cut}
	after, err := flatten.Recut(k.ctx, k.cut, k.aligned.Matches, doc, c.place(), opt, k.only(rule.EventsFinerRate))
	if err != nil {
		return err
	}
	k.brought[c.ID] = true
	for _, other := range c.sidecar.inv.sidecarsOf(k.old.ID) {
		if slices.ContainsFunc(doc.Resources, func(r imf.Resource) bool { return r.ID == c.sidecar.pathTo(other) }) {
			k.brought[other.ID] = true
		}
	}
	if err := dropUnusedResources(after); err != nil {
		return err
	}
	if err := k.addSidecar(after, path.Base(c.sidecar.Path), form); err != nil {
		return err
	}
	written := k.attached[len(k.attached)-1] // the document comes after its images
	report.Track, report.Name, report.Empty = written.ID, stem(written.Path), k.newPicture()
	k.reports = append(k.reports, report)
	return nil
}

// only returns the environment of the edit, deaf to all but one kind of finding.
func (k *conformer) only(wanted *rule.Rule) imf.Env {
	env := k.env
	env.OnFinding = func(f imf.Finding) {
		if f.Code == wanted.Code {
			k.env.Report(f)
		}
	}
	return env
}

func (f *sidecarFile) form() (simplescheme.Form, error) {
	file, err := f.inv.open(f.Path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	form, _ := simplescheme.Detect(file.Source)
	return form, nil
}

// dropUnusedResources keeps the stills of a scene that was cut out of the delivery.
func dropUnusedResources(doc *simplescheme.Document) error {
	if len(doc.Resources) == 0 {
		return nil
	}
	ids := flatten.References{}
	for _, r := range doc.Resources {
		ids[r.ID] = r.ID
	}
	used, err := ids.UsedBy(doc)
	doc.Resources = slices.DeleteFunc(doc.Resources, func(r imf.Resource) bool { return !used[r.ID] })
	return err
}

func (k *conformer) noteOtherSidecars() {
	others := slices.DeleteFunc(k.from.sidecarsOf(k.old.ID), func(f *sidecarFile) bool { return k.brought[f.ID] })
	if len(others) == 0 {
		return
	}
	names := text.List(others, 10, ", ", func(f *sidecarFile) string { return fmt.Sprintf("%.80q", f.Path) })
	k.env.Report(rule.ConformOtherSidecars.At(k.carried.place(),
		"these sidecars hold no events that can be re-cut, and stay with the old cut: %s", names))
}
