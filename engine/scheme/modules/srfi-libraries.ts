// What the built-in SRFI libraries export.

import { CXR } from './standard-libraries.ts';

export const SRFI_LIBRARIES: Readonly<Record<string, string>> = {
  '(srfi 1)': `alist-cons alist-copy alist-delete alist-delete! any append append! append-map append-map!
    append-reverse append-reverse! assoc assq assv break break! car car+cdr cdr circular-list circular-list? concatenate
    concatenate! cons cons* count delete delete! delete-duplicates delete-duplicates! dotted-list? drop drop-right
    drop-right! drop-while eighth every fifth filter filter! filter-map find find-tail first fold fold-right for-each
    fourth iota last last-pair length length+ list list-copy list-index list-ref list-tabulate list= lset-adjoin
    lset-diff+intersection lset-diff+intersection! lset-difference lset-difference! lset-intersection
    lset-intersection! lset-union lset-union! lset-xor lset-xor! lset<= lset= make-list map map! map-in-order member
    memq memv ninth not-pair? null-list? null? pair-fold pair-fold-right pair-for-each pair? partition partition!
    proper-list? reduce reduce-right remove remove! reverse reverse! second set-car! set-cdr! seventh sixth span span!
    split-at split-at! take take! take-right take-while take-while! tenth third unfold unfold-right unzip1 unzip2 unzip3
    unzip4 unzip5 xcons zip caar cadr cdar cddr ${CXR}`,
  '(srfi 2)': 'and-let*',
  '(srfi 6)': 'get-output-string open-input-string open-output-string',
  '(srfi 8)': 'receive',
  '(srfi 9)': 'define-record-type',
  '(srfi 11)': 'let*-values let-values',
  '(srfi 16)': 'case-lambda',
  '(srfi 18)': `abandoned-mutex-exception? condition-variable-broadcast! condition-variable-name
    condition-variable-signal! condition-variable-specific condition-variable-specific-set! condition-variable?
    current-exception-handler current-thread current-time join-timeout-exception? make-condition-variable make-mutex
    make-thread mutex-lock! mutex-name mutex-specific mutex-specific-set! mutex-state mutex-unlock! mutex? raise
    seconds->time terminated-thread-exception? thread-join! thread-name thread-sleep! thread-specific
    thread-specific-set! thread-start! thread-terminate! thread-yield! thread? time->seconds time?
    uncaught-exception-reason uncaught-exception? with-exception-handler`,
  '(srfi 23)': 'error',
  '(srfi 26)': 'cut cute',
  '(srfi 27)': `default-random-source make-random-source random-integer random-real random-source-make-integers
    random-source-make-reals random-source-pseudo-randomize! random-source-randomize! random-source-state-ref
    random-source-state-set! random-source?`,
  '(srfi 39)': 'make-parameter parameterize',
  '(srfi 69)': `alist->hash-table hash=%equal-hash hash-by-identity hash-table->alist hash-table-copy hash-table-delete!
    hash-table-equivalence-function hash-table-exists? hash-table-fold hash-table-hash-function hash-table-keys
    hash-table-merge! hash-table-ref hash-table-ref/default hash-table-set! hash-table-size hash-table-update!
    hash-table-update!/default hash-table-values hash-table-walk hash-table? make-hash-table string-ci-hash string-hash`,
  '(srfi 95)': 'merge merge! sort sort! sorted?',
  '(srfi 151)': `any-bit-set? arithmetic-shift bit-count bit-field bit-field-any? bit-field-clear bit-field-every?
    bit-field-replace bit-field-replace-same bit-field-reverse bit-field-rotate bit-field-set bit-set? bit-swap bits
    bits->list bits->vector bitwise-and bitwise-andc1 bitwise-andc2 bitwise-eqv bitwise-fold bitwise-for-each bitwise-if
    bitwise-ior bitwise-nand bitwise-nor bitwise-not bitwise-orc1 bitwise-orc2 bitwise-unfold bitwise-xor copy-bit
    every-bit-set? first-set-bit integer-length list->bits make-bitwise-generator vector->bits`,
};

/** The names that R7RS-large gives to SRFIs. */
export const LARGE_NAMES: Readonly<Record<string, string>> = {
  '(scheme list)': '(srfi 1)',
  '(scheme charset)': '(srfi 14)',
  '(scheme stream)': '(srfi 41)',
  '(scheme box)': '(srfi 111)',
  '(scheme comparator)': '(srfi 128)',
  '(scheme vector)': '(srfi 133)',
  '(scheme bitwise)': '(srfi 151)',
  '(scheme generator)': '(srfi 158)',
};
