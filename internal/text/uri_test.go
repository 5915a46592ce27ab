package text

import "testing"

func TestIsURI(t *testing.T) {
	for _, s := range []string{
		// From RFC 3986 1.1.2.
		"ldap://[2001:db8::7]/c=GB?objectClass?one", "tel:+1-816-555-1212", "mailto:John.Doe@example.com",
		"URN:x", "a+b.c-1:x#y", "http://example.com/süd", "urn:x:{a|b}^`\\",
	} {
		if !IsURI(s) {
			t.Errorf("%q is refused", s)
		}
	}
	for _, s := range []string{
		"", "cues", "urn:", ":x", "1a:x", "a_b:x", "\u212a:x", "/a:b", "urn:a b", "urn:a\n", "urn:a\u00a0b",
		"urn:<a>", `urn:"a"`, "urn:\x01", "urn:\u0085", "urn:\xff", "urn:\uffff",
	} {
		if IsURI(s) {
			t.Errorf("%q is accepted", s)
		}
	}
}
