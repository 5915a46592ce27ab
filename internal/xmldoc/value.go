package xmldoc

import (
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// A ValueType is a kind of text in an element or an attribute.
type ValueType struct {
	Want    string // completes "which is not ..."
	Accepts func(text string) bool
}

// The kinds of text that IMF's files share.
var (
	String   = &ValueType{"text", func(string) bool { return true }}
	Boolean  = Token("true or false", `true|false|1|0`)
	Integer  = Token("a whole number", `[-+]?\d+`)
	Language = Token("a language tag such as en-GB", `[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*`)
	UUID     = Token("of the form urn:uuid:...", `urn:uuid:[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}`)
	URI      = Token("a URI", uriReference)
	URIList  = &ValueType{"a list of URIs", isURIList}
	Base64   = &ValueType{"base64", isBase64}
	DateTime = &ValueType{"a date and time like 2026-01-31T09:00:00Z", isDateTimeText}

	NonNegative = Number(0)
	Positive    = Number(1)
)

// The syntax of RFC 3986. XML Schema escapes spaces and the like before it
// applies that, so only the characters that delimit the parts are restricted.
const (
	uriEscape    = `%[[:xdigit:]]{2}`
	uriScheme    = `[A-Za-z][-+.A-Za-z0-9]*:`
	uriAuthority = `//(([^%/?#\[\]@]|` + uriEscape + `)*@)?(\[[^\]]*\]|([^%/?#\[\]@:]|` + uriEscape + `)*)(:\d+)?`
	uriSegment   = `([^%/?#\[\]]|` + uriEscape + `)`
	uriFirst     = `([^%/?#\[\]:]|` + uriEscape + `)` // a colon here would end a scheme
	uriRest      = `(/` + uriSegment + `*)*`
	uriRooted    = uriAuthority + uriRest + `|/(` + uriSegment + `+` + uriRest + `)?`
	uriAbsolute  = uriScheme + `(` + uriRooted + `|` + uriSegment + `+` + uriRest + `)?`
	uriTail      = `(\?([^%#\[\]]|` + uriEscape + `)*)?(#([^%#]|` + uriEscape + `)*)?`
	uriReference = `(` + uriAbsolute + `|` + uriRooted + `|` + uriFirst + `+` + uriRest + `)?` + uriTail
)

// Pattern returns the kind of text that matches an expression as it stands.
func Pattern(want, expr string) *ValueType {
	whole := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + expr + `)$`) })
	return &ValueType{want, func(s string) bool { return whole().MatchString(s) }}
}

// Token is like Pattern, but allows white space around the text.
func Token(want, expr string) *ValueType {
	bare := Pattern(want, expr)
	return &ValueType{want, func(s string) bool { return bare.Accepts(trim(s)) }}
}

// Number returns the kind of whole numbers from least up that 64 bits hold.
func Number(least int64) *ValueType {
	return &ValueType{fmt.Sprintf("a whole number of %d or more", least), func(s string) bool {
		n, err := strconv.ParseInt(trim(s), 10, 64)
		return err == nil && n >= least
	}}
}

func isURIList(s string) bool {
	uris := strings.FieldsFunc(s, isSpace)
	return len(uris) > 0 && !slices.ContainsFunc(uris, func(uri string) bool { return !URI.Accepts(uri) })
}

func trim(s string) string { return strings.Trim(s, xmlscan.Space) }

func isSpace(r rune) bool { return strings.ContainsRune(xmlscan.Space, r) }

// DecodeBase64 reads base64 that may have white space anywhere.
func DecodeBase64(s string) ([]byte, error) {
	return base64.StdEncoding.DecodeString(strings.Join(strings.Fields(s), ""))
}

// isBase64 also wants the bits after the last byte to be zero.
func isBase64(s string) bool {
	_, err := base64.StdEncoding.Strict().DecodeString(strings.Join(strings.FieldsFunc(s, isSpace), ""))
	return err == nil
}

var dateTimeSyntax = Pattern("", `\d{4}-\d\d-\d\dT(([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?)`+
	`(Z|[-+]((0\d|1[0-3]):[0-5]\d|14:00))?`)

// IsDateTime reports whether s is an xs:dateTime, which needs no zone.
func IsDateTime(s string) bool {
	day, _, _ := strings.Cut(s, "T")
	date, err := time.Parse(time.DateOnly, day)
	return err == nil && date.Year() > 0 && dateTimeSyntax.Accepts(s)
}

// isDateTimeText allows white space only after a zone. XML Schema allows it all
// round, but receivers that use libxml2 do not.
func isDateTimeText(s string) bool {
	bare := strings.TrimRight(s, xmlscan.Space)
	_, clock, _ := strings.Cut(bare, "T")
	return IsDateTime(bare) && (bare == s || strings.ContainsAny(clock, "Z+-"))
}
