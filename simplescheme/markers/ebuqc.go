package markers

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// The kinds that QC reports and FFmpeg's logs share.
const (
	kindBlack   = "black"
	kindSilence = "silence"
	kindFreeze  = "freeze"
)

const (
	// kindPassed is for what a test that passed says of the whole programme,
	// which must not look like a fault that lasts throughout.
	kindPassed = "passed"

	qcPass = "pass"
	qcFail = "fail"
)

// qcKinds gives the plain word for a test, by its id without the letter of its
// layer, or by its name.
var qcKinds = [...]struct {
	kind, id string
	names    []string
}{
	{kindBlack, "0272", []string{"black", "black frame", "black frames", "black video", "black picture"}},
	{kindSilence, "0078", []string{"silence", "mute"}},
	{kindFreeze, "", []string{"freeze", "freeze frame", "freeze frames", "frozen frames", "frozen picture"}},
	{"clipping", "0005", []string{"clipping", "digital clipping"}},
	{"loudness", "0010", []string{"loudness"}},
	{"dropout", "0039", []string{"dropout", "dropouts"}},
}

// qcFiller is the words of a test's name that do not tell one fault from another.
var qcFiller = wordsIn("audio video report check test detection")

func isEBUQC(head string) bool {
	root, ok := xmlscan.Root([]byte(head))
	isEBU := strings.HasPrefix(root.Space, "tag:qc.ebu.ch") ||
		strings.HasPrefix(root.Space, "tag:ebu.ch,2017:ns:imf:qc")
	return ok && isEBU
}

// A qcReport reads the results of an EBU QC report. Its editions differ in
// their namespaces, but not in the elements that are read here.
type qcReport struct {
	*list
	doc  *xmldoc.Document
	tool string
}

func readEBUQC(l *list) error {
	doc, err := xmldoc.Parse(l.src, l.env)
	if err != nil {
		return err
	}
	q := &qcReport{list: l, doc: doc, tool: childText(doc.Root, "ToolInformation", "ToolName")}
	tests := []*etree.Element{doc.Root}
	if doc.Root.Tag != "ItemResult" {
		results := doc.Root.SelectElement("ItemResults")
		if results == nil {
			return doc.Place(doc.Root).Failf("%.40q has no ItemResults, so it is no EBU QC report", doc.Root.Tag).
				Advise("export the report, and not its profile")
		}
		tests = results.SelectElements("ItemResult")
		q.checkFinished(doc.Root)
	}
	for _, test := range tests {
		if err := q.addTest(test); err != nil {
			return err
		}
	}
	if err := q.stateUnits(); err != nil {
		return err
	}
	q.noteAssumptions()
	return nil
}

func (q *qcReport) checkFinished(el *etree.Element) {
	status := childText(el, "ExecutionStatus")
	if status != "" && !strings.EqualFold(status, "complete") {
		q.notes.count(rule.MarkersUnfinished, q.doc.Place(el).Line, "reports or tests that did not run to their end")
	}
}

// A qcOutput is an Output, with the Group around it if there is one.
type qcOutput struct {
	el    *etree.Element
	group qcGroup
}

// A qcGroup is what a Group says of all its outputs.
type qcGroup struct {
	name, track string
	locator     qcLocator
}

type qcLocator struct{ start, end, region string }

func locatorOf(el *etree.Element) qcLocator {
	at := el.SelectElement("Locator")
	return qcLocator{childText(at, "Start"), childText(at, "End"), childText(at, "SpatialRegion")}
}

// outputsOf returns the findings of a test, and apart from them the output that
// only repeats its verdict, if there is one.
func outputsOf(test *etree.Element) (findings []qcOutput, verdict *etree.Element) {
	outputs := test.SelectElement("Outputs")
	if outputs == nil {
		return nil, nil
	}
	for el := range outputs.ChildElementsSeq() {
		switch {
		case el.Tag == "Group":
			group := qcGroup{childText(el, "Name"), childText(el, "Track"), locatorOf(el)}
			for _, member := range el.SelectElements("Output") {
				findings = append(findings, qcOutput{member, group})
			}
		case el.Tag != "Output":
		case verdict == nil && childText(el, "Name") == "CheckResult" && locatorOf(el) == qcLocator{}:
			verdict = el
		default:
			findings = append(findings, qcOutput{el: el})
		}
	}
	return findings, verdict
}

// A qcTest is what a test says of all its findings.
type qcTest struct {
	name, kind, result string
	extra              []Extra
}

func (q *qcReport) addTest(el *etree.Element) error {
	q.checkFinished(el)
	findings, verdict := outputsOf(el)
	id, name := childText(el, "EBUQCID"), childText(el, "EBUQCName")
	test := qcTest{name: cmp.Or(name, id), kind: qcKind(id, name), result: qcResult(el, verdict)}
	notes := []string{
		childText(el, "ErrorDescription"),
		childText(el, "ResultDescription"),
		childText(el, "Annotation", "Text"),
		childText(verdict, "Annotation", "Text"),
	}
	notes = slices.Compact(slices.DeleteFunc(notes, func(note string) bool { return note == "" }))
	test.extra = []Extra{
		{"Test", id},
		{"Test note", strings.Join(notes, "\n")},
		{"Test severity", childText(el, "MaxSeverity")},
		{"Method", childText(el, "DetectionMethod")},
		{"Tool", cmp.Or(childText(el, "ToolInformation", "ToolName"), q.tool)},
	}
	if len(findings) == 0 {
		// The test is its own finding.
		m := test.mark(q.doc.Place(el).Line, qcLocator{})
		m.Extra = append(m.Extra, test.extra...)
		return q.add(m)
	}
	for _, finding := range findings {
		if err := q.addFinding(test, finding); err != nil {
			return err
		}
	}
	return nil
}

// qcResult returns "pass", "fail", or else the status or result as the report has it.
func qcResult(test, verdict *etree.Element) string {
	result := strings.ToLower(cmp.Or(childText(test, "CheckResult"), childText(verdict, "Value")))
	status := strings.ToLower(childText(test, "ExecutionStatus"))
	switch {
	case result == "false" || result == "0":
		return qcFail
	case status != "" && status != "complete":
		return status
	case result == "true" || result == "1":
		return qcPass
	}
	return result
}

func qcKind(id, name string) string {
	name = strings.ToLower(plainSpaces(name))
	keyWords := strings.Join(slices.DeleteFunc(strings.Fields(name), qcFiller.has), " ")
	for _, known := range qcKinds {
		hasID := known.id != "" && strings.HasPrefix(id, known.id)
		if hasID || slices.Contains(known.names, keyWords) {
			return known.kind
		}
	}
	return cmp.Or(name, id)
}

// mark begins the mark of one of the test's findings.
func (t qcTest) mark(line int, at qcLocator) mark {
	m := mark{line: line, Marker: Marker{Name: t.name, Kind: t.kind, Extra: []Extra{{"Result", t.result}}}}
	switch {
	case t.result == qcFail:
		m.Colour = "red"
	case t.result == qcPass && at.start == "" && at.end == "":
		m.Kind = kindPassed
	}
	return m
}

func (q *qcReport) addFinding(test qcTest, finding qcOutput) (err error) {
	el, group := finding.el, finding.group
	at := locatorOf(el)
	if at.start == "" && at.end == "" {
		at.start, at.end = group.locator.start, group.locator.end
	}
	m := test.mark(q.doc.Place(el).Line, at)
	m.Comment = childText(el, "Annotation", "Text")
	m.Extra = slices.Concat(m.Extra, []Extra{
		{"Severity", childText(el, "Severity")},
		{"Value", childText(el, "Value")},
		{"Output", childText(el, "Name")},
		{"Group", group.name},
		{"Track", cmp.Or(childText(el, "Track"), group.track)},
		{"Region", cmp.Or(at.region, group.locator.region)},
		{"Confidence", childText(el, "Confidence")},
		{"Media", childText(el, "VerificationMedia")},
	}, test.extra)
	if m.start, err = q.time(at.start); err != nil {
		return q.at(m.line, err)
	}
	if m.end, err = q.time(cmp.Or(at.end, at.start)); err != nil {
		return q.at(m.line, err)
	}
	m.ranged = at.start != "" && at.end != ""
	return q.add(m)
}
