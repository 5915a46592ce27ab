package format

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
	"github.com/imf-tev/imf-tev/trackfile"
)

const (
	zipSignature       = "PK\x03\x04"
	oldOfficeSignature = "\xd0\xcf\x11\xe0" // also that of a workbook with a password
)

// explainUnknown returns the error for an input that no format recognises, with what
// can be told about it.
func explainUnknown(src imf.Source) error {
	refuse := func(format string, args ...any) *imf.Error {
		return imf.Place{File: src.Name}.Failf("%w: "+format, append([]any{ErrUnknown}, args...)...)
	}
	_, head, err := text.Sniff(src)
	head = bytes.TrimSpace(head)
	switch {
	case err != nil:
		return err
	case len(head) == 0:
		return refuse("the file is empty").Advise("export it again")
	case bytes.HasPrefix(head, []byte(zipSignature)), bytes.HasPrefix(head, []byte(oldOfficeSignature)):
		return refuse("it is an archive, or a workbook that is cut short, has a password or is not .xlsx").
			Advise("save the sheet as CSV, or as .xlsx without a password")
	case bytes.IndexByte(head, 0) >= 0:
		return refuse("it is binary data, and not MXF").Advise("check that this is the right file")
	}
	if err := syntaxError(src, head[0]); err != nil {
		return explained{err, ErrUnknown}
	}
	root, isXML := xmlscan.Root(head)
	switch {
	case trackfile.IsManifest(src):
		return refuse("it is a bmx manifest, which only wrap and add follow").Advise("name the document that it lists")
	case root.Local == "CompositionPlaylist":
		return refuse("it is a CPL").Advise("export its events or markers with the events command")
	case root.Local == "SignalProcessingNotification":
		return refuse("it is ESAM, which can only be written").Advise("give the list that it was made from")
	case isXML:
		return adviseReading(refuse("it is XML with the root element %.60q", root.Local), src, false)
	}
	mayBeSheet := head[0] != '{' && head[0] != '[' && bytes.ContainsAny(head, ",;\t")
	return adviseReading(imf.Place{File: src.Name}.Failf("%w", ErrUnknown), src, mayBeSheet)
}

// adviseReading adds advice to err. It suggests a format only if that reads the input.
func adviseReading(err *imf.Error, src imf.Source, mayBeSheet bool) error {
	const wrap = "wrap it as it is with %s and %s"
	name := formatThatReads(src)
	switch {
	case name != "":
		return err.Advise("read it with %s %s, or "+wrap, imf.OptionFrom, name, imf.OptionScheme, imf.OptionRate)
	case mayBeSheet:
		const sheet = "if it is a spreadsheet, give its column of starts the heading Start, or name it with %s; or "
		return err.Advise(sheet+wrap, imf.OptionStartColumn, imf.OptionScheme, imf.OptionRate)
	}
	return err.Advise("export it in a format that is read, such as csv, or "+wrap, imf.OptionScheme, imf.OptionRate)
}

// maxTried is the size past which an input is not read in every format for the
// sake of a message.
const maxTried = 256 << 10

// formatThatReads returns the name of a format that finds an event in src, or "".
// Of the lists, spreadsheets are tried last, as they accept most.
func formatThatReads(src imf.Source) string {
	if src.Size > maxTried {
		return ""
	}
	anyRate := Options{Rate: imf.Rate{Num: 60, Den: 1}}
	for _, f := range slices.Backward(table()) {
		if f.inMXF || !f.CanRead() || f.Name == string(markers.TSV) {
			continue
		}
		doc, err := f.read(src, anyRate, imf.Env{})
		if err != nil {
			continue
		}
		events, err := doc.Collect()
		if err == nil && len(events) > 0 {
			return f.Name
		}
	}
	return ""
}

// explained is an error that also counts as a more general one.
type explained struct {
	error
	general error
}

func (e explained) Unwrap() []error { return []error{e.error, e.general} }

// syntaxError returns the first fault in text that begins like XML or JSON, or nil.
func syntaxError(src imf.Source, first byte) (err error) {
	switch first {
	case '<':
		var s *xmlscan.Scanner
		s, _, err = xmlscan.Open(src, imf.Env{})
		for err == nil {
			_, err = s.Next()
		}
	case '{':
		var d *jsonscan.Decoder
		d, _, err = jsonscan.Open(src, imf.Env{})
		for err == nil {
			_, err = d.ReadToken()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
