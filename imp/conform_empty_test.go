package imp

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

func TestEmptyDocumentHasTheFormOfItsMIMEType(t *testing.T) {
	for mimeType, first := range map[string]byte{
		"application/xml; profile=json":   '<',
		"Application/JSON; charset=utf-8": '{',
		"application/ld+json":             '{',
	} {
		d := trackfile.Descriptor{MIMEType: mimeType, Encoding: "UTF-8", EditRate: rate25}
		data, err := emptyDocument(d, imf.Env{}.NewID())
		if err != nil || data[0] != first {
			t.Errorf("%s: got %.20q, %v", mimeType, data, err)
		}
	}
}
