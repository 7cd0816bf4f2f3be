/* libpg_query's public functions go on to write the tree as JSON or protobuf. This one stops short. */

#include "pg_query.h"
#include "pg_query_internal.h"

/* Builds PostgreSQL's tree of the text and frees it. Gives the number of statements, or -1. */
int count_statements(const char *text)
{
	MemoryContext arena = pg_query_enter_memory_context();
	PgQueryInternalParsetreeAndError parsed = pg_query_raw_parse(text, PG_QUERY_PARSE_DEFAULT);
	int count = parsed.error ? -1 : list_length(parsed.tree);

	if (parsed.error)
		pg_query_free_error(parsed.error);
	free(parsed.stderr_buffer);
	pg_query_exit_memory_context(arena);
	return count;
}
