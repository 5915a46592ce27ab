package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// mmcNamespace is that of version 1.10, which receivers ask for.
const mmcNamespace = mmcNamespaces + "v1.10/manifest"

// maxMMC bounds the chapters and markers of a manifest, which is held whole.
const maxMMC = 100_000

// presentationOrder is the children of a Presentation, as the schema orders them.
var presentationOrder = []string{"TrackMetadata", "LanguagePair", "Chapters", "Markers"}

// An mmcWriter gathers the chapters and markers of a Presentation.
type mmcWriter struct {
	*export
	chapters []exportEvent
	marks    []cplmarker.Mark
	prefix   string // of the manifest's namespace
}

func writeMMC(x *export) error {
	if err := x.useSeconds(); err != nil {
		return err
	}
	w := &mmcWriter{export: x, prefix: "manifest"}
	if err := x.each(holds{comment: true, kind: true, extra: true}, w.gather); err != nil {
		return err
	}
	slices.SortStableFunc(w.chapters, func(a, b exportEvent) int { return cmp.Compare(a.start, b.start) })
	slices.SortStableFunc(w.marks, func(a, b cplmarker.Mark) int { return cmp.Compare(a.At, b.At) })
	compose := w.alone
	if x.opt.Into != nil {
		compose = w.intoManifest
	}
	content, err := compose()
	if err != nil {
		return err
	}
	_, err = x.w.Write(content)
	return err
}

func (w *mmcWriter) gather(it exportEvent) error {
	if len(w.chapters)+len(w.marks) >= maxMMC {
		return imf.Failf("the events are past the limit of %d chapters and markers in a manifest", maxMMC).
			Advise("write only those that the receiver asks for")
	}
	event, losesFields := w.labelled(it)
	shown := cmp.Or(it.Name, it.Comment)
	var marks []cplmarker.Mark // none for a chapter
	if strings.EqualFold(cmp.Or(w.opt.Label, it.Kind), kindChapter) {
		w.chapters = append(w.chapters, it)
	} else {
		marks = cplmarker.Marks(event)
		if err := w.addMarks(marks, it); err != nil {
			return err
		}
		shown = marks[0].Annotation
	}
	if losesFields || event.LosesLabel(marks) {
		w.notes.count(rule.MarkersDropped, 0, w.lost("further fields"))
	}
	if it.Comment != "" && it.Comment != shown {
		w.notes.count(rule.MarkersDropped, 0, w.lost("comment"))
	}
	return nil
}

func (w *mmcWriter) addMarks(marks []cplmarker.Mark, it exportEvent) error {
	w.marks = append(w.marks, marks...)
	if marks[0].Scope == cplmarker.OwnScope && marks[0].Kind() == "" {
		const advice = "give them kinds, or give all one with %[1]s, such as %[1]s chapter or %[1]s break"
		w.notes.advise(rule.MarkersAssumed, "events with no kind were written as markers with labels of our own",
			fmt.Sprintf(advice, imf.OptionLabel))
	}
	if len(marks) == 2 {
		return w.needFrames()
	}
	if it.end > it.start+1 {
		w.notes.count(rule.MarkersRetimed, 0, noteNoLastFrame)
	}
	return nil
}

// element adds an element of the manifest's namespace to parent, which may be nil.
func (w *mmcWriter) element(parent *etree.Element, tag string) *etree.Element {
	el := etree.NewElement(tag)
	el.Space = w.prefix
	if parent != nil {
		parent.AddChild(el)
	}
	return el
}

// point adds a Chapter or a Marker, with its time and its name.
func (w *mmcWriter) point(list *etree.Element, tag, timeTag string, at int64, name string) *etree.Element {
	el := w.element(list, tag)
	seconds := w.element(el, timeTag)
	seconds.CreateAttr("format", "seconds")
	seconds.SetText(w.seconds(at))
	if name != "" {
		w.element(el, "DisplayLabel").SetText(name)
	}
	return el
}

// lists returns Chapters and Markers, or what of them is not empty: the schema
// allows no empty one.
func (w *mmcWriter) lists() []*etree.Element {
	chapters, markers := w.element(nil, "Chapters"), w.element(nil, "Markers")
	for i, it := range w.chapters {
		el := w.point(chapters, "Chapter", "EntryTimecode", it.start, cmp.Or(it.Name, it.Comment))
		el.CreateAttr("index", strconv.Itoa(i))
		isRange := it.end > it.start+1
		if isRange && i+1 < len(w.chapters) && it.end != w.chapters[i+1].start {
			w.notes.count(rule.MarkersRetimed, 0, "chapters that lost their own end, and last until the next")
		}
	}
	for _, m := range w.marks {
		label := w.element(w.point(markers, "Marker", "Timecode", m.At, m.Annotation), "Label")
		label.SetText(m.Label)
		if m.Scope != "" {
			label.CreateAttr("namespace", m.Scope)
		}
	}
	isEmpty := func(el *etree.Element) bool { return len(el.Child) == 0 }
	return slices.DeleteFunc([]*etree.Element{chapters, markers}, isEmpty)
}

// alone returns the lists in a Presentation that has nothing else, since a file
// needs one root.
func (w *mmcWriter) alone() ([]byte, error) {
	root := w.element(nil, "Presentation")
	root.CreateAttr("xmlns:"+w.prefix, mmcNamespace)
	for _, list := range w.lists() {
		root.AddChild(list)
	}
	return xmldoc.Marshal(root)
}

// intoManifest returns the user's manifest with the lists in it, and every other
// byte as it was.
func (w *mmcWriter) intoManifest() ([]byte, error) {
	doc, err := xmldoc.Parse(*w.opt.Into, imf.Env{})
	if err != nil {
		return nil, err
	}
	if !strings.HasPrefix(xmldoc.Namespace(doc.Root, doc.Root.Space), mmcNamespaces) {
		return nil, doc.Place(doc.Root).
			Failf("the root element %.40q is not in a namespace of MovieLabs", doc.Root.Tag).
			Advise("give %s a Media Manifest", imf.OptionInto)
	}
	presentation, err := choosePresentation(doc, presentationsOf(doc), w.opt.Presentation)
	if err != nil {
		return nil, err
	}
	w.prefix = presentation.Space
	lists := w.lists()
	if len(lists) == 0 {
		return nil, imf.Failf("there are no events to put into the manifest").Advise("check the input")
	}
	editor := xmldoc.NewEditor(doc)
	for _, list := range lists {
		if err := w.put(editor, doc, presentation, list); err != nil {
			return nil, err
		}
	}
	edited, err := editor.Text()
	if err != nil {
		return nil, err
	}
	return doc.Encoding.Encode(edited)
}

// put gives a list its place in a presentation.
func (w *mmcWriter) put(editor *xmldoc.Editor, doc *xmldoc.Document, presentation, list *etree.Element) error {
	if old := presentation.SelectElement(list.Tag); old != nil {
		w.notes.once(rule.MarkersReplaced, fmt.Sprintf("the %s that the manifest had were replaced: %d",
			strings.ToLower(list.Tag), len(old.ChildElements())))
		editor.Replace(old, list)
		return nil
	}
	earlier := presentationOrder[:slices.Index(presentationOrder, list.Tag)]
	for _, sibling := range slices.Backward(presentation.ChildElements()) {
		if slices.Contains(earlier, sibling.Tag) {
			editor.InsertAfter(sibling, list)
			return nil
		}
	}
	return doc.Place(presentation).Failf("the Presentation has no TrackMetadata").Advise("add that first")
}
