; The makers of measures that have statics, or a second name.

(define DateTime
  (__class__ 'DateTime
             (list (cons 'now %now)
                   (cons 'utc_now %utc-now)
                   (cons 'from_epoch %from-epoch)
                   (cons 'parse %parse-date-time))
             %date-time))

(define Date (__class__ 'Date (list (cons 'today %today)) %date))

(define Money Qty)
