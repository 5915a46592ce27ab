package flatten

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"reflect"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A merger gathers all of the sources but their events into one document.
type merger struct {
	doc       *simplescheme.Document
	objects   map[string]simplescheme.Fields
	resources map[string]*ancillary
	fields    map[fieldName]simplescheme.Fields // by namespace and name
	taken     map[string]bool                   // every id of an object or a resource
	suffix    map[string]int                    // the last one given to each id

	renamed []string // the ids that got a suffix
	dropped []string // the names of the extensions that were left out
}

// An ancillary is a resource that is read at most once to compare it.
type ancillary struct {
	imf.Resource
	digest []byte
}

// merge fills in the objects, ancillary resources and extensions of doc. Where
// it must rename one, it notes that in the source, whose events refer to it.
func merge(doc *simplescheme.Document, sources []*source, at imf.Place, env imf.Env) error {
	m := &merger{
		doc:       doc,
		objects:   map[string]simplescheme.Fields{},
		resources: map[string]*ancillary{},
		fields:    map[fieldName]simplescheme.Fields{},
		taken:     map[string]bool{},
		suffix:    map[string]int{},
	}
	for _, s := range sources {
		for _, id := range idsOf(s.doc) {
			m.taken[id] = true
		}
	}
	for _, s := range sources {
		if err := m.add(s); err != nil {
			return at.Failf("%s: %w", s.name, err)
		}
	}
	if len(m.renamed) > 0 {
		env.Report(rule.EventsRenamed.At(at,
			"documents use the id %.60q for different things, so the later got a suffix (%s renamed)",
			m.renamed[0], text.Count(len(m.renamed), "id")))
	}
	if len(m.dropped) > 0 {
		env.Report(rule.EventsFieldsDropped.At(at,
			"track files give the document's %.60q different values, and the first was kept (%s dropped)",
			m.dropped[0], text.Count(len(m.dropped), "value")))
	}
	return nil
}

func idsOf(doc *simplescheme.Document) []string {
	var ids []string
	for _, o := range doc.Objects {
		ids = append(ids, o.ID)
	}
	for _, r := range doc.Resources {
		ids = append(ids, r.ID)
	}
	return ids
}

func (m *merger) add(s *source) error {
	before := len(m.renamed)
	names, err := m.assignIDs(s.doc)
	if err != nil {
		return err
	}
	if len(m.renamed) > before {
		s.renamed = names
	}
	for _, o := range s.doc.Objects {
		o.ID = names[o.ID]
		if _, shared := m.objects[o.ID]; !shared {
			o.Fields = s.rewrite(o.Fields)
			m.objects[o.ID] = o.Fields
			m.doc.Objects = append(m.doc.Objects, o)
		}
	}
	for _, r := range s.doc.Resources {
		r.ID = names[r.ID]
		if m.resources[r.ID] == nil {
			m.resources[r.ID] = &ancillary{Resource: r}
			m.doc.Resources = append(m.doc.Resources, r)
		}
	}
	m.addFields(s.rewrite(s.doc.Fields))
	return nil
}

// assignIDs decides what the ids of a source's objects and resources become. One that
// equals an earlier one keeps its id and is shared; one that differs gets a suffix.
func (m *merger) assignIDs(doc *simplescheme.Document) (References, error) {
	before := len(m.renamed)
	names := References{}
	for _, id := range idsOf(doc) {
		names[id] = id
	}
	for _, r := range doc.Resources {
		earlier := m.resources[r.ID]
		if earlier == nil {
			continue
		}
		same, err := earlier.equal(&ancillary{Resource: r})
		if err != nil {
			return nil, fmt.Errorf("ancillary resource %.60q: %w", r.ID, err)
		}
		if !same {
			m.rename(names, r.ID)
		}
	}
	for _, o := range doc.Objects {
		if earlier, ok := m.objects[o.ID]; ok && !reflect.DeepEqual(earlier, o.Fields) {
			m.rename(names, o.ID)
		}
	}
	// An object that equals an earlier one may still refer, through others, to one that differs.
	for _, o := range doc.Objects {
		if _, ok := m.objects[o.ID]; ok && len(m.renamed) > before && names.In(o.Fields) {
			m.rename(names, o.ID)
		}
	}
	return names, nil
}

// rename gives an id the next suffix that is free, unless it has one.
func (m *merger) rename(names References, id string) {
	if names[id] != id {
		return
	}
	suffix := max(m.suffix[id], 1) + 1
	for m.taken[withSuffix(id, suffix)] {
		suffix++
	}
	m.suffix[id] = suffix
	names[id] = withSuffix(id, suffix)
	m.renamed = append(m.renamed, id)
}

// addFields takes the extensions whose names no earlier source had.
func (m *merger) addFields(fields simplescheme.Fields) {
	own := map[fieldName]simplescheme.Fields{}
	for _, f := range fields {
		key := fieldName{namespace: f.Namespace, name: f.Name}
		own[key] = append(own[key], f)
		if m.fields[key] == nil {
			m.doc.Fields = append(m.doc.Fields, f)
		}
	}
	for _, f := range fields {
		key := fieldName{namespace: f.Namespace, name: f.Name}
		if m.fields[key] == nil {
			m.fields[key] = own[key]
		} else if own[key] != nil && !reflect.DeepEqual(m.fields[key], own[key]) {
			m.dropped = append(m.dropped, f.Name)
		}
		own[key] = nil // so that a name that repeats is counted once
	}
}

func (a *ancillary) equal(b *ancillary) (bool, error) {
	if a.Size != b.Size || a.MIMEType != b.MIMEType {
		return false, nil
	}
	err := cmp.Or(a.hash(), b.hash())
	return slices.Equal(a.digest, b.digest), err
}

func (a *ancillary) hash() error {
	if a.digest != nil {
		return nil
	}
	r, err := a.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	h := sha256.New()
	_, err = io.Copy(h, r)
	a.digest = h.Sum(nil)
	return err
}
