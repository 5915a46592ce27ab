package simplescheme

import "testing"

// Documents that have been written depend on which namespaces get braces.
func TestKeysOfOddNamespacesStayAsReleased(t *testing.T) {
	for namespace, want := range map[string]string{
		"urn:a<b": "urn:a<b", "urn:a\u00a0b": "urn:a\u00a0b", "urn:a b": "{urn:a b}", "urn:": "{urn:}",
	} {
		if got := keyOfNamespace(namespace); got != want {
			t.Errorf("%q has the key %q, want %q", namespace, got, want)
		}
	}
}
