package scenariofile

import "cordon/solver"

func readGroups(n node, _ string) solver.Groups {
	n.expect("names", "sizes", "contacts")
	return solver.Groups{
		Names:    n.at("names").texts(),
		Sizes:    readRow(n.at("sizes")),
		Contacts: each(n.at("contacts"), "give a list of rows", readRow),
	}
}

func readRow(n node) []solver.Number {
	return each(n, "give a list with one number for each group", node.scalar)
}
