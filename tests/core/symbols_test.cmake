# The core archive may call only what is listed here, so no allocator, no exception support, no RTTI and no I/O.
# Not even __cxa_pure_virtual, which would bring in the C++ library.
# It may have no writable data either.

set(allowed "^(mem(cpy|set|move|cmp)|strlen|sqrt|ceil|sched_(yield|getcpu|[gs]etaffinity)|__sched_cpucount|clock_gettime|getenv|strcmp|pthread_(create|join|attr_[a-z_]+)|_GLOBAL_OFFSET_TABLE_")
string(APPEND allowed "|__stack_chk_(fail|guard)|__mem(cpy|set|move)_chk|__aeabi_[a-z0-9_]+|__aarch64_(ldadd|swp)[148]_[a-z_]+")
# RISC-V has no instructions for these.
string(APPEND allowed "|__atomic_exchange_1|__c[lt]zdi2)$")

execute_process(COMMAND ${NM} --format=sysv ${ARCHIVE} OUTPUT_VARIABLE table COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^\n ]+ *\\|[^\n]*" symbols "${table}")
set(needed "")
set(defined "")
foreach(symbol IN LISTS symbols)
  string(REGEX MATCH "^[^ |]+" name "${symbol}")
  if(symbol MATCHES "\\*UND\\*")
    list(APPEND needed ${name})
  elseif(symbol MATCHES "OBJECT.*\\|\\.t?(data|bss)" AND NOT symbol MATCHES "\\.rel\\.ro")
    message(SEND_ERROR "mutable global: ${name}")
  else()
    list(APPEND defined ${name})
  endif()
endforeach()

if(NOT defined MATCHES "Analysis7advance")
  message(FATAL_ERROR "could not read the symbols of ${ARCHIVE}")
endif()
list(REMOVE_DUPLICATES needed)
list(REMOVE_ITEM needed ${defined})
list(FILTER needed EXCLUDE REGEX "${allowed}")
if(needed)
  message(FATAL_ERROR "the core refers to: ${needed}")
endif()
