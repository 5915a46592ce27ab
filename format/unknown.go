package format

import (
	"bytes"
	"errors"
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
	"github.com/imf-tev/imf-tev/trackfile"
)

// unknown says as much as can be told about an input that nothing recognises.
func unknown(src imf.Source) error {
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
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return refuse("it is a workbook or an archive").Advise("save the sheet as CSV")
	case bytes.IndexByte(head, 0) >= 0:
		return refuse("it is binary data, and not MXF").Advise("check that this is the right file")
	}
	if err := syntaxError(src, head[0]); err != nil {
		return explained{err, ErrUnknown}
	}
	switch root, ok := xmlscan.Root(head); {
	case trackfile.IsManifest(src):
		return refuse("it is a bmx manifest, which only wrap and add follow").Advise("name the document that it lists")
	case root.Local == "CompositionPlaylist":
		return refuse("it is a CPL").Advise("export its events or markers with the events command")
	case ok:
		return refuse("it is XML with the root element %.60q", root.Local).Advise("name its format with %s, or wrap it as it is with %s and %s", imf.OptionFrom, imf.OptionScheme, imf.OptionRate)
	}
	return imf.Place{File: src.Name}.Failf("%w", ErrUnknown).Advise("name its format with %s (csv for a spreadsheet), or wrap it as it is with %s and %s", imf.OptionFrom, imf.OptionScheme, imf.OptionRate)
}

// explained is an error that also counts as a more general one.
type explained struct {
	error
	general error
}

func (e explained) Unwrap() []error { return []error{e.error, e.general} }

// syntaxError reads text that begins like XML or JSON to its end.
func syntaxError(src imf.Source, first byte) (err error) {
	switch first {
	case '<':
		var s *xmlscan.Scanner
		for s, _, err = xmlscan.Open(src, imf.Env{}); err == nil; {
			_, err = s.Next()
		}
	case '{':
		var d *jsonscan.Decoder
		for d, _, err = jsonscan.Open(src, imf.Env{}); err == nil; {
			_, err = d.ReadToken()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
