package main

import "testing"

func TestEveryFaultCanBePlanted(t *testing.T) {
	t.Chdir("../..")
	if err := run(nil, true); err != nil {
		t.Error(err)
	}
	if err := run([]string{"trap", "no such fault"}, true); err == nil {
		t.Error("an unknown name was accepted")
	}
}
